# `as_panel()`, keeping the versions that the panel was read with.
as_versioned_panel <- function(panel, needs = character(), arg = caller_arg(panel),
                               call = caller_env()) {
  checked <- as_panel(panel, needs, force(arg), call)
  attr(checked, "versions") <- attr(panel, "versions", exact = TRUE)
  checked
}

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
  take_rows(versions, which(known)[order(versions$as_of[known])])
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

# The `versions` that a user gave, or else the panel's own; `NULL` if there are none or the user
# said `FALSE`. They are checked, and have at least one of the counts `columns`.
panel_versions <- function(panel, versions, columns, call = caller_env()) {
  given <- !is.null(versions)
  versions <- versions %||% attr(panel, "versions", exact = TRUE)
  if (is.null(versions) || isFALSE(versions)) {
    return(NULL)
  }
  regions <- panel_index(panel)$regions
  if (!given) {
    versions <- take_rows(versions, versions$region %in% regions)
    if (nrow(versions) == 0L || !any(columns %in% names(versions))) {
      return(NULL)
    }
  }
  present <- intersect(columns, names(versions))
  check_versions(versions, if (length(present) > 0L) present else columns[1L], regions, call)
}
