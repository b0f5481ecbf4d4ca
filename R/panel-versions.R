# Check a table of `region`, `date`, `as_of` and the counts `columns`, and return the rows of the
# panel's `regions`, sorted by `as_of`.
check_versions <- function(versions, columns, regions, call = caller_env()) {
  check_frame(versions, c("region", "date", "as_of", columns), call = call)
  versions <- plain_frame(versions)
  versions$region <- code_text(versions$region)
  if (!all(versions$region %in% regions)) versions$region <- match_regions(versions$region, regions)
  for (name in c("date", "as_of")) {
    arg <- paste0("versions$", name)
    versions[[name]] <- check_date(versions[[name]], several = TRUE, arg, call)
  }
  for (name in intersect(c(columns, count_columns), names(versions))) {
    infinite <- which(versions[[name]] %in% c(Inf, -Inf))
    if (length(infinite) > 0L) {
      inform_epi(
        "Infinite {name} in {.arg versions} are taken as missing: {name_rows(versions, infinite)}."
      )
      versions[[name]][infinite] <- NA
    }
    versions[[name]] <- as_counts(versions, name, call)
  }
  known <- versions$region %in% regions
  if (!any(known)) {
    abort_epi("{.arg versions} has none of the panel's regions ({some_of(regions)}).", call = call)
  }
  if (!all(known)) {
    inform_epi(c(i = "Versions of regions outside the panel are not used:
                      {some_of(unique(versions$region[!known]))}."))
  }
  repeated <- data.table::rowidv(versions, c("region", "date", "as_of")) > 1L
  refuse_rows(versions, repeated, "`versions` has two rows with one `as_of`", call)
  early <- which(known & versions$as_of < versions$date - 31)
  if (length(early) > 0L) {
    warn_epi("The {.field as_of} of {name_rows(versions, early)} is over a month before that date.
              If it is mistyped, correct it, or the latest counts may be the wrong ones.")
  }
  versions <- with_likely_days(take_rows(versions, known))
  take_rows(versions, order(versions$as_of))
}

# The last day of publication is taken as today, so a mistyped one would make the last counts look
# old and complete. A version is suspect if it lags its last date by a week more than those before
# it, or by two days more if it has a tenth of their rows. Small versions vary more. It gets their
# lag unless it could be a final revision, which changes many counts and adds no date.
with_likely_days <- function(versions) {
  days <- sort(unique(versions$as_of))
  n <- length(days)
  if (n < 5L) {
    return(versions)
  }
  version <- match(versions$as_of, days)
  reached <- cummax(vapply(split(as.double(versions$date), version), max, 0))
  lags <- as.double(days) - reached
  sizes <- tabulate(version)
  before <- utils::tail(seq_len(n - 1L), 26L)
  usual_size <- stats::median(sizes[before])
  thin <- sizes[n] <= usual_size / 10
  longest <- max(lags[before])
  allowed <- data.table::fcase(thin, 2, usual_size >= 5, 7, default = max(longest, 0) + 14)
  if (lags[n] - longest <= allowed) {
    return(versions)
  }
  rows <- which(version == n)
  mistyped <- thin || sizes[n] == 1L || reached[n] > reached[n - 1L]
  likely <- max(days[n - 1L], .Date(reached[[n]] + round(stats::median(lags[before]))))
  warn_epi(c(
    "The last version, with {name_rows(versions, rows)}, has an {.field as_of} of {days[n]},
     although the one before it is of {days[n - 1L]}.",
    i = if (mistyped) "That looks mistyped, so it is taken as {likely}. Correct it in the data.",
    i = if (!mistyped) "If that is mistyped, correct it, or the last counts will pass for complete."
  ), class = "epispread_stray_version")
  if (!mistyped) {
    return(versions)
  }
  versions$as_of[rows] <- likely
  cell <- row_ids(versions, c(panel_keys, "as_of"))
  with_likely_days(take_rows(versions, version == n | !cell %in% cell[rows]))
}

# A number for each row that tells regions and dates apart.
row_keys <- function(x, regions) {
  match(x$region, regions) + length(regions) * as.double(x$date)
}

# The latest version of each region and date that was published by a date.
versions_on <- function(versions, date) {
  known <- take_rows(versions, versions$as_of <= date)
  take_rows(known, !duplicated(row_keys(known, unique(known$region)), fromLast = TRUE))
}
