# Tables with a column for each date, or for each region.

# Which columns of a table are headed by a date. Three years or more count as dates too.
date_columns <- function(table) {
  years <- grepl("^X?(18|19|20)\\d\\d$", names(table))
  is_date_text(names(table)) | years & sum(years) > 2L
}

# Whether a table has a column for each date. Headers that are bare numbers may be the codes of
# regions, if a column holds dates.
has_date_columns <- function(table, settings) {
  roles <- names(settings$roles)
  named <- any(c("date", count_columns) %in% roles) || !is.null(settings$options$columns)
  headers <- if (!named) names(table)[date_columns(table)]
  if (length(headers) < 2L - (settings$format == "wide")) {
    return(FALSE)
  }
  others <- describe_columns(table[!names(table) %in% headers])
  dated <- others$kind == "date"
  !any(others$key == "date", dated & others$key %in% column_aliases$date) &&
    !(any(dated) && all(grepl("^X?\\d+$", headers)))
}

# The columns that tell apart the rows of one date, or of one region, in a wide table.
wide_strata <- function(table, settings) {
  given <- name_key(c(settings$options$sum_over, names(settings$options$where)))
  status <- status_column(utils::head(table, 1000L))
  unique(c(status, names(table)[name_key(names(table)) %in% given], settings$roles[["as_of"]]))
}

# Whether nearly all of a table's rows have a date of their own, within their file and stratum.
has_row_per_date <- function(table, settings) {
  top <- utils::head(table, 2000L)
  top <- take_rows(top, !is.na(top[[settings$roles$date]]))
  keys <- c(settings$roles$date, wide_strata(top, settings), ".file")
  nrow(top) > 0L && count_cells(top, keys) >= 0.9 * nrow(top)
}

# The columns of regions, as `find_region_columns()` returns them: the user's `columns`, or those
# that the table shows. `NULL` if the table is long.
decide_region_columns <- function(table, columns, settings) {
  strata <- wide_strata(table, settings)
  free <- free_columns(columns, c(settings$roles, strata), settings)
  chosen <- settings$options$columns
  if (is.null(chosen)) {
    found <- find_region_columns(table, free, forced = settings$format == "wide")
  } else {
    chosen <- chosen_columns(table, chosen, settings$call)
    if (!all(chosen %in% free$column)) {
      abort_argument(chosen, "columns of counts, with no other role", "columns", settings$call)
    }
    found <- split_headers(take_rows(free, free$column %in% chosen))
    if (!setequal(found$used, chosen)) found <- list(used = chosen, region = chosen)
    found$guessed <- FALSE
  }
  if (is.null(found)) {
    return(NULL)
  }
  if (length(found$used) == 0L) {
    abort_epi("Found no columns of regions. Name them in {.arg columns}.", call = settings$call)
  }
  unused <- take_rows(free, !free$column %in% found$used)
  reasons <- c(text = "it holds text", date = "it holds dates")[unused$kind]
  reasons <- data.table::fcoalesce(unname(reasons), "it does not hold a region's counts")
  note_role(unused$column, "set aside", reasons, !unused$column %in% found$doubtful)
  sure <- !found$used %in% found$doubtful & !isTRUE(found$guessed)
  note_role(found$used, "region", "it holds the counts of a region", sure)
  note_arguments(columns = found$used)
  signal_region_doubts(found, free, names(table))
  c(found, list(unused = unused$column))
}

# The columns of a table that the user's `columns` name, one by one or as a range "first:last".
chosen_columns <- function(table, columns, call) {
  header <- header_of(table)
  named <- lapply(code_text(columns), function(name) {
    ends <- match(strsplit(name, ":", fixed = TRUE)[[1L]], header)
    if (length(ends) == 2L && !anyNA(ends) && !name %in% header) header[ends[1L]:ends[2L]] else name
  })
  unique(match_columns(table, unlist(named), "columns", call))
}

# Some `columns` of a `header` as `chosen_columns()` takes them, in ranges if they are many.
as_column_ranges <- function(columns, header) {
  if (length(columns) <= 12L || any(grepl(":", columns, fixed = TRUE))) {
    return(columns)
  }
  at <- sort(match(columns, header))
  runs <- split(header[at], cumsum(c(1L, diff(at) > 1L)))
  unname(vapply(runs, function(run) paste(unique(run[c(1L, length(run))]), collapse = ":"), ""))
}

# Which count a wide file holds: as the user names it, or else as its file name says.
wide_count <- function(table, settings) {
  name <- basename(as.character(table[[".file"]][1L] %||% ""))
  words <- c(
    cases = "confirmed|(^|[^a-z])cas(es|i)", deaths = "death|deced|decessi|morti",
    recovered = "recover|guariti", tests = "(^|[^a-z])tests|tamponi"
  )
  settings[["count"]] %||% c(names(words)[vapply(words, grepl, NA, tolower(name))], "cases")[1L]
}

# Stack the columns marked in `stacked` into a column `value`, with their headers in `key`.
stack_columns <- function(table, stacked, key, value) {
  long <- take_rows(table[!stacked], rep(seq_len(nrow(table)), each = sum(stacked)))
  long[[key]] <- rep(names(table)[stacked], nrow(table))
  long[[value]] <- as.vector(do.call(rbind, unname(as.list(table)[stacked])))
  long
}

# Read a table with a column for each of the `regions` of its `settings`, as a long one.
read_by_region <- function(table, settings) {
  found <- settings$regions
  check_wide_header(table, names(table) %in% found$used, settings$call, by_date = FALSE)
  if (length(found$unused) > 0L) {
    inform_epi("Set aside the columns that are not regions: {some_of(found$unused)}.")
  }
  table <- structure(table[!names(table) %in% found$unused], sep = attr(table, "sep"))
  data <- standardise(table, settings$roles, settings, whole = found$used)
  data <- drop_total_columns(data, found$used, keep = settings$options$totals == "keep")
  used <- found$used %in% names(data)
  regions <- unique(found$region[used])
  inform_epi("Reading the columns as {length(regions)} region{?s}: {some_of(regions)}.")
  count <- wide_count(table, settings)
  data <- stack_columns(data, names(data) %in% found$used, "region", count)
  at <- match(data$region, found$used)
  data$region <- found$region[at]
  data$.status <- found$status[at]
  as_part(spread_wide_statuses(data, count, table, settings), settings$roles)
}

# Read a table with a column for each date as a long one. `prefix` is "cum_" if the values are known
# to be totals.
read_by_date <- function(table, settings, prefix = "") {
  stacked <- date_columns(table)
  header <- names(table)[stacked]
  check_wide_header(table, stacked, settings$call, by_date = TRUE)
  note_role(header, "date", "its header is a date")
  roles <- row_roles(table[!stacked], stacked[1L], settings)
  data <- standardise(table, roles, settings, whole = header)
  data <- drop_total_columns(data, header, keep = FALSE)
  count <- paste0(prefix, wide_count(table, settings))
  data <- stack_columns(data, names(data) %in% header, "date", count)
  data$date <- header_dates(data$date)
  as_part(spread_wide_statuses(data, count, table, settings), roles)
}

# The headers of `date_columns()` as dates that `parse_dates()` reads.
header_dates <- function(headers) {
  if (grepl("^X?\\d{4}$", headers[1L])) label_with_unit(sub("^X", "", headers), "year") else headers
}

# The roles of the columns `labels` that stand beside the dates. If no name says which is the
# region, it is the first column, unless that is `dated`.
row_roles <- function(labels, dated, settings) {
  columns <- describe_columns(labels)
  roles <- settings$roles
  roles$region <- roles$region %||% decide_region(labels, columns, NULL, settings)
  if (is.null(roles$region) && dated) refuse_role(labels, "region", list(), settings)
  roles$region <- roles$region %||% settle_role("region", names(labels)[1L], "it labels the rows")
  if (!settings$format %in% names(public_readers())) note_arguments(region = roles$region)
  free <- free_columns(columns, roles, settings)
  found <- usual_column(labels, free, "population", column_aliases$population, settings)
  roles$population <- roles$population %||% settle_role("population", found, whole_name)
  roles
}

# Set aside the columns of a wide table that are named as totals, unless the user would `keep` them
# or they are all that its `header` of counts has.
drop_total_columns <- function(data, header, keep) {
  margin <- names(data) != "region" & is_total(names(data)) & length(header) > 1L & !keep
  signal_set_aside("totals", "a column", names(data)[margin])
  note_role(names(data)[margin], "set aside", "it is the total of the others")
  data[!margin]
}

# Give each count its column, if the stacked `data` of a `table` have a status.
spread_wide_statuses <- function(data, count, table, settings) {
  status <- status_column(data[names(data) %in% c(wide_strata(table, settings), ".status")])
  if (is.null(status)) data else spread_statuses(data, status, count)
}

# Refuse a repeated column among those `stacked`, and one among the dates that is not a date.
check_wide_header <- function(table, stacked, call, by_date) {
  header <- names(table)[stacked]
  label <- table[[".file"]][1L] %||% "The table"
  check_cells(length(header), nrow(table), call)
  if (anyDuplicated(header)) {
    repeated <- header[anyDuplicated(header)]
    abort_epi("{label} has more than one column {.field {repeated}}.", call = call)
  }
  among <- cumsum(stacked) > 0L & cumsum(stacked) < sum(stacked)
  undated <- names(table)[among & !stacked & !is_total(names(table))]
  if (length(undated) > 0L && by_date) {
    abort_epi(c(
      "Column {.field {undated[1L]}} of {label} lies between columns of dates, but is not a date.",
      i = "Correct its header, or move it before the dates."
    ), call = call)
  }
}
