#' Which columns of a table are headed by a date
#' @inheritParams find_roles
#' @noRd
date_columns <- function(table) {
  Reduce(`|`, lapply(date_readings(names(table)), Negate(is.na)))
}

#' Whether a table has a column for each date, or for each region
#' @inheritParams find_roles
#' @noRd
is_wide <- function(table, settings) {
  if (any(count_columns %in% names(settings$roles))) {
    return(FALSE)
  }
  top <- utils::head(without_origin(table), 1000L)
  keys <- name_key(names(top))
  dated <- keys %in% c(column_aliases$date, name_key(settings$roles["date"]))
  if (!any(dated) && sum(date_columns(top)) > 1L) {
    return(TRUE)
  }
  if (!any(dated)) dated[1L] <- !anyNA(date_readings(as.character(top[[1L]][1L]))$dmy)
  numeric <- vapply(top, function(x) mean(grepl("^[-0-9., ]+$", x) | is.na(x)) > 0.5, NA)
  long <- keys %in% unlist(column_aliases[names(column_aliases) != "date"])
  all(numeric | dated, !long, sum(dated) == 1L, length(top) > 2L) &&
    !anyDuplicated(stats::na.omit(top[[which(dated)]]))
}

#' Which count a wide file holds: as the user names it, or else as its file name says
#' @inheritParams find_roles
#' @noRd
wide_count <- function(table, settings) {
  name <- basename(as.character(table$.file[1L]))
  words <- c(
    cases = "confirmed|(^|[^a-z])cas(es|i)", deaths = "death|deced|decessi|morti",
    recovered = "recover|guariti", tests = "(^|[^a-z])tests|tamponi"
  )
  settings$count %||% c(names(words)[vapply(words, grepl, NA, tolower(name))], "cases")[1L]
}

#' Stack columns of counts into one
#' @param table Data frame with standard names.
#' @param stacked Logical vector: the columns to stack.
#' @param key,value Strings: the names for the column of their headers, and of their values.
#' @noRd
stack_columns <- function(table, stacked, key, value) {
  long <- take_rows(table[!stacked], rep(seq_len(nrow(table)), each = sum(stacked)))
  long[[key]] <- rep(names(table)[stacked], nrow(table))
  long[[value]] <- as.vector(do.call(rbind, unname(as.list(table)[stacked])))
  long
}

#' A table with a column for each date, or for each region
#' @inheritParams find_roles
#' @param prefix String: `"cum_"` if the values are known to be totals.
#' @noRd
read_wide <- function(table, settings, prefix = "") {
  roles <- find_roles(table, column_aliases[c("region", "date", "population")], settings)
  by_region <- "date" %in% names(roles) || !any(date_columns(table))
  row_key <- if (by_region) "date" else "region"
  if (!row_key %in% names(roles)) roles[row_key] <- first_key(table, by_region, settings$call)
  stacked <- if (by_region) !names(table) %in% c(roles, origin_columns) else date_columns(table)
  header <- names(table)[stacked]
  check_cells(length(header), nrow(table), settings$call)
  check_wide_header(table, stacked, by_region, settings$call)
  data <- standardise(table, roles, settings, whole = header)
  count <- paste0(prefix, wide_count(table, settings))
  if (by_region) inform_epi("Reading each column as one region's {count}: {some_of(header)}.")
  margin <- names(data) != "region" & is_total(names(data)) & length(header) > 1L
  signal_set_aside("totals", "a column", names(data)[margin])
  data <- data[!margin]
  stack_columns(data, names(data) %in% header, if (by_region) "region" else "date", count)
}

#' The column that labels the rows of a wide table, when its header does not say
#' @param table Data frame from `read_tables()`.
#' @param by_region Logical: whether the columns are regions, so that the rows are dates.
#' @param call Environment of the function to blame.
#' @noRd
first_key <- function(table, by_region, call) {
  if (date_columns(table)[1L] && !by_region) abort_columns(table, "region", call)
  names(table)[1L]
}

#' Refuse a repeated column, and one among the dates that is not a date
#' @param stacked Logical vector: the columns of counts.
#' @inheritParams first_key
#' @noRd
check_wide_header <- function(table, stacked, by_region, call) {
  header <- names(table)[stacked]
  if (anyDuplicated(header)) {
    repeated <- header[anyDuplicated(header)]
    abort_epi("{table$.file[1L]} has more than one column {.field {repeated}}.", call = call)
  }
  among <- cumsum(stacked) > 0L & cumsum(stacked) < sum(stacked)
  odd <- names(table)[among & !stacked & !is_total(names(table))]
  if (length(odd) > 0L && !by_region) {
    abort_epi(c(
      "Column {.field {odd[1L]}} of {table$.file[1L]} stands among dates but is not one.",
      i = "Correct its header, or move it before the dates."
    ), call = call)
  }
}
