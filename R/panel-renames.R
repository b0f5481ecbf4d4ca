# Regions that a table calls by more than one name.

# Give regions the names that `rename`, a character vector named by the old ones, asks for.
rename_regions <- function(data, rename) {
  if (!is.character(rename)) {
    return(data)
  }
  regions <- unique(data$region)
  unmatched <- setdiff(names(rename), regions)
  if (length(unmatched) > 0L) {
    warn_epi("{.arg rename} names {.val {unmatched}}, which {?is/are} not among the regions.")
  }
  renamed <- data.table::fcoalesce(unname(rename[match(regions, names(rename))]), regions)
  note_region_names(regions, renamed)
  data$region <- renamed[match(data$region, regions)]
  data
}

# Join the regions of a sorted table that plainly go on under another name, with a warning, and warn
# of those that may. With `in_totals` the counts are running totals, whose levels must match.
follow_renames <- function(data, index, in_totals, options) {
  if (isFALSE(options$rename) || options$public || options$screened || options$count_rows) {
    return(data)
  }
  successions <- find_successions(data, index, in_totals)
  plain <- successions$alike & in_totals
  joined <- final_names(take_rows(successions, plain))
  if (length(joined) > 0L) {
    warn_with(
      "{length(joined)} region{?s} stop{?s/} reporting as another starts with a similar name and
       total, and {?was/were} taken to be renamed: {some_of(paste(names(joined), 'to', joined))}.",
      list(
        remedy(list(rename = joined), "If that is right"),
        remedy(list(rename = FALSE), "If they are different regions", 2)
      )
    )
  }
  note_arguments(rename = joined)
  if (!all(plain)) {
    doubtful <- take_rows(successions, !plain)
    warn_with(
      "{nrow(doubtful)} region{?s} stop{?s/} reporting as another starts, and may have been renamed:
       {some_of(paste(doubtful$old, 'to', doubtful$new))}.",
      list(remedy(list(rename = final_names(successions)), "If so"))
    )
  }
  if (length(joined) > 0L) sort_rows(rename_regions(data, joined)) else data
}

# Warn of regions that the later versions of a table call by a similar name, as both would count.
check_version_names <- function(data, options) {
  listed <- new_frame(list(region = data$region, date = data$as_of, cases = numeric(nrow(data))))
  listed <- sort_rows(take_rows(listed, !duplicated(row_ids(listed, panel_keys))))
  follow_renames(listed, panel_index(listed), in_totals = FALSE, options)
  invisible()
}

# The pairs of regions, `old` and `new`, of which one begins on the date after the other ends, or as
# running totals within five dates. They have names that are `alike`, or running totals that meet;
# totals must meet in any case.
find_successions <- function(data, index, in_totals) {
  day <- unclass(data$date)
  none <- new_frame(list(old = character(), new = character(), alike = logical()))
  if (min(day[index$last]) >= max(day[index$first])) {
    return(none)
  }
  days <- sort(unique(day))
  begins <- split(seq_along(index$first), factor(match(day[index$first], days), seq_along(days)))
  # Sparse tables have many regions that come and go, so only the 500 longest are checked.
  ended <- which(day[index$last] < max(day))
  ended <- utils::head(ended[order(-index$size[ended])], 500L)
  pairs <- stack_frames(lapply(seq_len(if (in_totals) 5L else 1L), function(later) {
    new <- begins[match(day[index$last[ended]], days) + later]
    new_regions <- as.integer(unlist(new, use.names = FALSE))
    list(old = rep(ended, lengths(new)), new = new_regions, later = rep(later, length(new_regions)))
  }))
  counts <- main_count(data)
  if (in_totals) pairs <- take_rows(pairs, totals_meet(counts, index, pairs))
  if (nrow(pairs) == 0L) {
    return(none)
  }
  distance <- name_distance(index$regions[pairs$old], index$regions[pairs$new])
  pairs$alike <- distance <= if (in_totals) 0.45 else 0
  level <- counts[index$last[pairs$old]]
  gap <- abs(counts[index$first[pairs$new]] - level) / pmax(level, 1)
  likely <- which(pairs$alike | in_totals & level >= 20 & pairs$later == 1L)
  pairs <- one_to_one(take_rows(pairs, likely[order(distance[likely] + gap[likely])]))
  pairs[c("old", "new")] <- lapply(pairs[c("old", "new")], function(i) index$regions[i])
  pairs
}

# Whether the `new` region of each pair opens where the `totals` of the `old` one closed, give or
# take a correction or a few of its late steps.
totals_meet <- function(totals, index, pairs) {
  last <- index$last[pairs$old]
  back <- pmin(index$size[pairs$old] - 1L, 5L)
  step <- (totals[last] - totals[last - back]) / pmax(back, 1L)
  change <- totals[index$first[pairs$new]] - totals[last]
  change >= -0.02 * totals[last] & change <= pmax((3 + pairs$later) * step, 0.25 * totals[last], 3)
}

# How far each name is from its counterpart, from 0 to 1: the edits that make the shorter one a part
# of the longer, as a share of its length. Names that differ in their digits are codes, and 1 apart.
name_distance <- function(old, new) {
  keys <- cbind(name_key(old), name_key(new))
  swapped <- nchar(keys[, 1L]) > nchar(keys[, 2L])
  keys[swapped, ] <- keys[swapped, 2:1]
  edits <- mapply(function(short, long) {
    utils::adist(short, long, partial = TRUE)
  }, keys[, 1L], keys[, 2L], USE.NAMES = FALSE)
  coded <- gsub("\\D", "", keys[, 1L]) != gsub("\\D", "", keys[, 2L]) | nchar(keys[, 1L]) < 4L
  ifelse(coded & keys[, 1L] != keys[, 2L], 1, edits / pmax(nchar(keys[, 1L]), 1L))
}

# The first `pairs` in which each region ends, and each begins, only once.
one_to_one <- function(pairs) {
  kept <- logical(nrow(pairs))
  for (i in seq_along(kept)) {
    kept[i] <- !pairs$old[i] %in% pairs$old[kept] && !pairs$new[i] %in% pairs$new[kept]
  }
  take_rows(pairs, kept)
}

# The last name of each `old` region of some successions, named by the old one.
final_names <- function(successions) {
  final <- successions$new
  while (any(final %in% successions$old)) {
    final <- data.table::fcoalesce(successions$new[match(final, successions$old)], final)
  }
  stats::setNames(final, successions$old)[order(successions$old, method = "radix")]
}

# Warn of names that differ only in case, accents or punctuation, and never share a date.
check_spellings <- function(data, index, options) {
  keys <- name_key(index$regions)
  alike <- which(keys %in% keys[duplicated(keys)] & grepl("[a-z]{3}", keys))
  respelled <- Filter(function(regions) {
    !anyDuplicated(data$date[sequence(index$size[regions], index$first[regions])])
  }, split(alike, keys[alike]))
  if (length(respelled) == 0L || isFALSE(options$rename)) {
    return(invisible())
  }
  rename <- unlist(lapply(unname(respelled), function(regions) {
    names <- index$regions[regions[order(-index$size[regions])]]
    stats::setNames(rep(names[1L], length(names) - 1L), names[-1L])
  }))
  warn_with(
    "{.val {index$regions[respelled[[1L]]]}} are kept as different regions.",
    list(remedy(list(rename = rename), "If they are one region in two spellings"))
  )
}
