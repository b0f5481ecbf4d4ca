# Whether a panel's versions still describe its counts, and the nowcast of the regions that they do.

# Versions that a user gives may be a little older than the panel, so a count agrees with them if
# it is within this share of one. A panel's own versions must agree exactly.
revision_tolerance <- 0.05

# The `versions` that a user gave, or else the panel's own; `NULL` if there are none or the user
# said `FALSE`. They are checked, and have at least one of the counts `columns`. Regions that they
# do not describe are taken out, and named in the attribute `undescribed`. The counts may be `final`
# ones, which have moved on from their last version.
panel_versions <- function(panel, versions, columns, call, final = FALSE) {
  own <- is.null(versions)
  versions <- versions %||% attr(panel, "versions", exact = TRUE)
  if (is.null(versions)) warn_if_versions_lost(panel)
  present <- intersect(columns, names(versions))
  if (is.null(versions) || isFALSE(versions) || own && length(present) == 0L) {
    return(NULL)
  }
  index <- panel_index(panel)
  if (own) versions <- take_rows(versions, versions$region %in% index$regions)
  if (!own || nrow(versions) > 0L) {
    versions <- check_versions(versions, c(present, columns)[1L], index$regions, call)
  }
  published <- as_published(panel)
  undescribed <- character()
  for (column in present) {
    found <- compare_versions(published, index, versions, column, own, final && !own)
    signal_stale_versions(published, column, found)
    undescribed <- union(undescribed, found$regions)
    # What was published of a count that the user has corrected says nothing about delays.
    edited <- row_keys(take_rows(published[panel_keys], found$edited), index$regions)
    versions[[column]][row_keys(versions, index$regions) %in% edited] <- NA
  }
  structure(take_rows(versions, !versions$region %in% undescribed), undescribed = undescribed)
}

# Compare the counts of a `column` with the `versions` that a nowcast would learn from. Returns the
# `regions` that those do not describe, and the rows that were `edited` in the others.
compare_versions <- function(panel, index, versions, column, own, final) {
  finer <- any(periods_apart(versions$date, index$period) < 0.9)
  if (nrow(versions) == 0L || finer) {
    return(list(regions = index$regions, edited = integer()))
  }
  counts <- panel[[column]]
  age <- periods_between(panel$date, min(max(panel$date), max(versions$date)), index$period)
  differs <- differs_from_versions(panel, index, versions, column, own)
  differs[age > sum(unlist(late_span(index$period)))] <- NA
  region <- rep.int(seq_along(index$size), index$size)
  in_region <- function(x) c(rowsum(as.double(x), region, na.rm = TRUE))
  size <- replace(abs(counts) + case_unit(panel, column), is.na(differs), NA)
  # The older half has settled, and must be mostly the same numbers whenever it was published.
  settled <- own | age >= max(stats::median(age[!is.na(differs)]), 3, na.rm = TRUE)
  stale <- in_region(differs & settled) >= 3 &
    in_region(size * differs * settled) > in_region(size * settled) / 2
  last <- rev(which(!is.na(counts)))
  last <- last[!duplicated(region[last])]
  if (!final) stale[region[last[which(differs[last])]]] <- TRUE
  # A small region can agree by chance.
  if (sum(in_region(size)[stale]) > 0.75 * sum(size, na.rm = TRUE)) stale[] <- TRUE
  list(regions = index$regions[stale], edited = which(own & differs & !stale[region]))
}

# Whether each count of a `column` differs from the last of the panel's `own` versions, or else from
# every version that a user gave. It is `NA` where the versions say nothing of it.
differs_from_versions <- function(panel, index, versions, column, own) {
  counts <- panel[[column]]
  row <- match(row_keys(versions, index$regions), row_keys(panel, index$regions))
  used <- !is.na(row) & !is.na(versions[[column]]) & !(own & duplicated(row, fromLast = TRUE))
  row <- row[used]
  tolerance <- if (own) totals_tolerance else revision_tolerance
  agrees <- abs(versions[[column]][used] - counts[row]) <= tolerance * abs(counts[row])
  # Own versions list every count but the zeros and opening totals that were filled in.
  differs <- rep(NA, nrow(panel))
  if (own) differs[which(counts != 0 & counts != panel[[paste0("cum_", column)]])] <- TRUE
  differs[row] <- if (own) TRUE else ifelse(is.na(agrees), NA, TRUE)
  replace(differs, row[which(agrees)], FALSE)
}

# Warn of what `compare_versions()` has `found` in a `column` of a panel.
signal_stale_versions <- function(panel, column, found) {
  if (length(found$regions) > 0L) {
    warn_epi(c(
      "The versions do not describe the {column} of {some_of(found$regions)}, which are therefore
       not corrected for late reports.",
      i = "Their counts or dates differ from those in the versions. If the counts are newer or were
           corrected, read them together with the versions, with their own {.field as_of}.",
      i = "If they are final, read them alone, or set {advise(versions = FALSE)} in a forecast, a
           report or {.fn reproduction_number}."
    ), class = "epispread_stale_versions")
  }
  if (length(found$edited) > 0L) {
    warn_epi(
      "The {column} of {name_rows(panel, found$edited)} differ from their last version, so their
       versions are not used to learn the reporting delay.",
      class = "epispread_stale_versions"
    )
  }
}

# Warn if a panel that has no versions shows that it once had.
warn_if_versions_lost <- function(panel) {
  if (TRUE %in% panel[["has_versions"]]) {
    warn_epi(c(
      "The panel has lost the earlier versions of its counts, so its last counts are not corrected
       for late reports, and can be mistaken for a decline.",
      i = "Sums, data.table's joins and text files do not keep versions. Use the original panel, or
           give its {.code panel_spec(panel)$versions} to a function that takes {.arg versions}.",
      i = "If the counts are complete, remove the column {.field has_versions}."
    ), class = "epispread_stale_versions")
  }
}

# `late_reports()` from the result of `panel_versions()`. The regions that it does not describe keep
# their counts, and say nothing about delays. If that is all, the counts are their own only version.
described_late_reports <- function(panel, index, versions, column, periods = 1L) {
  standing <- index$regions %in% attr(versions, "undescribed")
  if (all(standing)) {
    versions <- cbind(take_rows(panel, TRUE), as_of = max(panel$date))
    return(late_reports(panel, index, versions, column, periods))
  }
  counts <- pmax(panel[[column]], 0)
  panel[[column]][rep(standing, index$size)] <- NA
  late <- late_reports(panel, index, versions, column, periods)
  given <- panel_matrix(panel, index, max(late$dates), length(late$dates), counts)
  for (part in c("reported", "median", "least")) late[[part]][, standing] <- given[, standing]
  late$scale[, standing] <- 0
  late$size[, standing] <- NA
  late
}
