# The versions of a table that has a column `as_of`. A row stands until a later one for its region,
# date and stratum replaces it, so a version may list all rows or only those that it changed.

# A table in which each version has the count so far. In some tables each has the cases that it
# added instead. The user's `repeats` says so, or else the numbers do, as such additions dwindle.
accumulate_versions <- function(data, strata, options) {
  cell <- row_ids(data, c(panel_keys, strata))
  in_order <- order(cell, data$as_of)
  data <- take_rows(data, in_order)
  ends <- which(!duplicated(cell[in_order], fromLast = TRUE))
  added <- if (options$repeats == "refuse") {
    are_additions(data, ends, options$triangle)
  } else {
    options$repeats == "sum"
  }
  for (column in intersect(count_columns, names(data))[added]) {
    data[[column]] <- running_totals(data[[column]], list(last = ends))
  }
  data
}

# Whether the counts of successive versions, whose cells have their `ends`, are additions: most
# cells end below half of their largest. Those of a `triangle` that still rise steeply at the
# longest delay could be either.
are_additions <- function(data, ends, triangle) {
  counts <- main_count(data)
  sizes <- increments(ends)
  largest_of <- function(x) c(tapply(x, rep(ends, sizes), max))
  peaks <- which(counts == rep(largest_of(counts), sizes) & counts > 2 * rep(counts[ends], sizes))
  largest <- largest_of(replace(counts, in_other_unit(data, peaks), 0))
  revised <- sizes > 1L & largest > 0
  added <- isTRUE(mean((counts[ends] < largest / 2)[revised]) > 0.5)
  note_arguments(repeats = if (added) "sum" else "last")
  longest <- ends[sizes == max(sizes) & sizes > 1L]
  if (added) {
    inform_epi(
      "Reading each version as the cases that it added, and not as the count so far, because the
       values fall as the reporting delay grows."
    )
  } else if (triangle && sum(counts[longest - 1L]) < 0.75 * sum(counts[longest])) {
    warn_with("Took each column of the reporting triangle for the count so far.", list(
      remedy(list(repeats = "last"), "If that is right"),
      remedy(list(repeats = "sum"), "If each column has only the cases added at that delay", 2)
    ))
  }
  added
}

# The rows of a version that seems to be in another unit: one, other than the first, that has most
# of the cells' `peaks`, over several dates. Added cases would peak in a different version for each
# date.
in_other_unit <- function(data, peaks) {
  as_of <- data$as_of[peaks]
  commonest <- as_of[which.max(tabulate(match(as_of, as_of)))]
  held <- peaks[as_of %in% commonest]
  odd <- length(held) > length(peaks) / 2 && length(unique(data$date[held])) > 3L
  which(odd & data$as_of %in% commonest & data$as_of > min(data$as_of))
}

# The last version of each region, date and stratum. Rows of one version that repeat all stay.
last_versions <- function(data, strata) {
  cell <- row_ids(data, c(panel_keys, strata))
  by_version <- order(data$as_of)
  last <- numeric(max(cell))
  last[cell[by_version]] <- data$as_of[by_version]
  latest <- data$as_of == last[cell]
  note_set_aside(list(cases = numeric(nrow(data))), !latest, "earlier versions, in `$versions`")
  take_rows(data[names(data) != "as_of"], latest)
}

# The rows that change a count, as a data frame of `region`, `date`, `as_of` and the counts summed
# over `strata`. With `additive`, as in a line list, each row adds to the earlier ones.
sum_versions <- function(data, strata, additive) {
  data <- take_rows(data, order(data$region, data$date, data$as_of, method = "radix"))
  stratum <- row_ids(data, c(panel_keys, strata))
  version <- row_ids(data, c(panel_keys, "as_of"))
  versions <- take_rows(data[c(panel_keys, "as_of")], !duplicated(version))
  starts <- !duplicated(row_ids(versions, panel_keys))
  by_stratum <- order(stratum)
  opens <- !duplicated(stratum[by_stratum])
  # Each version's sum is the running total of what its rows changed in their strata.
  summed <- function(x) {
    if (!additive) x[by_stratum] <- replace(increments(x[by_stratum]), opens, x[by_stratum][opens])
    ends <- c(which(starts)[-1L] - 1L, length(starts))
    running_totals(c(rowsum(as.double(x), version)), list(last = ends))
  }
  alone <- !additive && length(strata) == 0L
  changed <- starts
  for (column in intersect(c(count_columns, total_columns), names(data))) {
    x <- data[[column]]
    sums <- if (alone) x else replace(summed(zero_missing(x)), summed(!is.na(x)) == 0, NA)
    before <- c(NA, sums[-length(sums)])
    changed <- changed | is.na(sums) != is.na(before) | (sums != before) %in% TRUE
    versions[[column]] <- sums
  }
  take_rows(versions, changed)
}

# Versions of new counts from those of `sum_versions()`, whose counts are `cumulative` as
# `settle_cumulative()` says. A revised total changes the new counts of its own date and the next.
new_count_versions <- function(versions, cumulative, call) {
  if (any(vapply(cumulative, identical, NA, "year"))) {
    abort_epi(c(
      "Versions of totals that restart each year cannot be read.",
      i = "Keep only the latest version, or turn the totals into new counts first."
    ), call = call)
  }
  counts <- names(cumulative)
  values <- lapply(counts, function(x) versions[[x]] %||% versions[[paste0("cum_", x)]])
  if (!any(unlist(cumulative))) {
    return(new_frame(c(versions[c(panel_keys, "as_of")], stats::setNames(values, counts))))
  }
  cell <- row_ids(versions, panel_keys)
  cells <- take_rows(versions[panel_keys], !duplicated(cell))
  times <- sort(unique(versions$as_of))
  key <- cell * length(times) + match(versions$as_of, times) - 1
  wanted <- sort(unique(c(key, key + length(times))))
  # The row that stood at the time of each key, or `NA`.
  standing <- function(at) {
    row <- findInterval(at, key)
    row[row == 0L] <- NA
    replace(row, which(cell[row] != at %/% length(times)), NA)
  }
  wanted <- wanted[!is.na(standing(wanted))]
  own <- standing(wanted)
  before <- standing(wanted - length(times))
  before[which(versions$region[before] != versions$region[own])] <- NA
  result <- take_rows(cells, cell[own])
  result$as_of <- times[wanted %% length(times) + 1]
  result[counts] <- Map(function(x, total) x[own] - if (total) x[before] else 0, values, cumulative)
  result
}

# A panel with the `versions` of its regions, and a message that says so.
with_versions <- function(panel, versions) {
  versions <- take_rows(versions, versions$region %in% panel$region)
  versions <- with_likely_days(versions)
  published <- range(versions$as_of)
  inform_epi(c(
    "The panel has the latest counts, and keeps the versions from {published[1L]} to
     {published[2L]}.",
    i = "Nowcasts, forecasts, reproduction numbers and the report use them to correct for reporting
         delay. They are in {.code panel_spec(panel)$versions}."
  ))
  attr(panel, "versions") <- versions
  panel$has_versions <- TRUE
  panel
}

# Say that a sum of a panel will not have its versions.
signal_versions_lost <- function(panel) {
  if (!missing(panel) && !is.null(attr(panel, "versions"))) {
    inform_epi(c(
      "The sums use the latest version of the counts, and do not keep the earlier ones.",
      i = "Their last counts may be too low, and cannot be corrected for reporting delay. For that
           correction, give the original panel to the nowcast, forecast or reproduction number."
    ))
  }
}
