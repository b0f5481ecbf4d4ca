# Which columns of a table are headed by a date.
date_columns <- function(table) {
  is_date_text(names(table))
}

# Whether a table has a column for each date, or for each region.
is_wide <- function(table, settings) {
  if (any(count_columns %in% names(settings$roles))) {
    return(FALSE)
  }
  top <- utils::head(without_origin(table), 1000L)
  keys <- name_key(names(top))
  dated <- keys %in% name_key(settings$roles["date"])
  if (!any(dated)) dated <- keys %in% column_aliases$date
  if ("date" %in% keys[dated]) dated <- keys == "date"
  if (!any(dated) && sum(date_columns(top)) > 1L) {
    return(TRUE)
  }
  if (sum(dated) != 1L) {
    return(FALSE)
  }
  strata <- names(top) %in% wide_strata(top, settings)
  values <- top[!dated & !strata]
  if (length(split_headers(names(values))$region) > 0L) {
    return(TRUE)
  }
  regional <- length(values) > 1L &&
    all(vapply(values, holds_numbers, NA), can_head_region(names(values)))
  row_key <- names(top)[dated | strata]
  regional && !anyDuplicated(row_ids(take_rows(top, !is.na(top[[which(dated)]])), row_key))
}

# The columns that tell apart the rows of one date in a table with a column for each region.
wide_strata <- function(table, settings) {
  given <- name_key(c(settings$options$sum_over, names(settings$options$where)))
  union(status_column(table), names(table)[name_key(names(table)) %in% given])
}

# Whether headers could be regions, and not what a long table has.
can_head_region <- function(header) {
  keys <- name_key(header)
  measure <- "(^|_)(daily|deaths?|tests?|tested|icu|hosp[a-z]*|admissions|count|value)(_|$)|_cases$"
  !keys %in% unlist(column_aliases) & !grepl(measure, snake_case(header)) &
    !(is_label_name(header) & !grepl("^[A-Z]{2}$", header) | header == "ID" & length(header) < 5L)
}

# The `status` and `region` of headers such as "Deaths_Guinea", and which are `used`; or `NULL`.
split_headers <- function(header) {
  before <- capture_groups(header, "^([[:alpha:]]+)[-_.: ]+(.+)$", 2L)
  after <- capture_groups(header, "^(.+)[-_.: ]+([[:alpha:]]+)$", 2L)[, 2:1, drop = FALSE]
  found <- function(parts) !is.na(count_named(parts[, 1L]))
  parts <- if (sum(found(before)) >= sum(found(after))) before else after
  used <- found(parts)
  regions <- parts[used, 2L]
  adjective <- "^(new|cum|cumulative|daily|weekly|confirmed|probable|rate|per|num|nuovi)$"
  places <- setdiff(regions, regions[is_total(regions)])
  named <- length(places) > 1L && !any(grepl(adjective, sub("_.*", "", tolower(regions))))
  if (named && mean(used) > 0.5 && any(count_named(parts[used, 1L]) != "cases")) {
    list(status = parts[used, 1L], region = regions, used = header[used])
  }
}

# Which count a wide file holds: as the user names it, or else as its file name says.
wide_count <- function(table, settings) {
  name <- basename(as.character(table$.file[1L]))
  words <- c(
    cases = "confirmed|(^|[^a-z])cas(es|i)", deaths = "death|deced|decessi|morti",
    recovered = "recover|guariti", tests = "(^|[^a-z])tests|tamponi"
  )
  settings$count %||% c(names(words)[vapply(words, grepl, NA, tolower(name))], "cases")[1L]
}

# Stack the columns marked in `stacked` into a column `value`, with their headers in `key`.
stack_columns <- function(table, stacked, key, value) {
  long <- take_rows(table[!stacked], rep(seq_len(nrow(table)), each = sum(stacked)))
  long[[key]] <- rep(names(table)[stacked], nrow(table))
  long[[value]] <- as.vector(do.call(rbind, unname(as.list(table)[stacked])))
  long
}

# Read a table with a column for each date, or for each region, as a long one. `prefix` is "cum_" if
# the values are known to be totals.
read_wide <- function(table, settings, prefix = "") {
  aliases <- column_aliases[c("region", "date", "population")]
  roles <- find_roles(table, aliases, settings)
  by_region <- "date" %in% names(roles) || !any(date_columns(table))
  row_key <- if (by_region) "date" else "region"
  if (!row_key %in% names(roles)) roles[row_key] <- first_key(table, by_region, settings$call)
  strata <- setdiff(wide_strata(table, settings), roles)
  stacked <- date_columns(table)
  if (by_region) stacked <- !names(table) %in% c(roles, strata, origin_columns)
  header <- names(table)[stacked]
  check_cells(length(header), nrow(table), settings$call)
  check_wide_header(table, stacked, by_region, settings$call)
  data <- standardise(table, roles, settings, whole = header)
  count <- paste0(prefix, wide_count(table, settings))
  margin <- names(data) != "region" & is_total(names(data)) & length(header) > 1L &
    !(by_region && settings$options$totals == "keep")
  signal_set_aside("totals", "a column", names(data)[margin])
  data <- data[!margin]
  data <- if (by_region) {
    stack_regions(data, intersect(header, names(data)), count)
  } else {
    stack_columns(data, names(data) %in% header, "date", count)
  }
  status <- status_column(data[names(data) %in% c(strata, ".status")])
  if (is.null(status)) data else spread_statuses(data, status, count)
}

# Stack the columns `header`, one for each region or for each count of each region, into `count`.
stack_regions <- function(data, header, count) {
  parts <- split_headers(header)
  unused <- setdiff(header, parts$used %||% header)
  if (length(unused) > 0L) inform_epi("Set aside, as no count of a region: {some_of(unused)}.")
  regions <- unique(parts$region %||% header)
  inform_epi("Reading the columns as {length(regions)} region{?s}: {some_of(regions)}.")
  data <- data[!names(data) %in% unused]
  data <- stack_columns(data, names(data) %in% header, "region", count)
  if (!is.null(parts)) {
    at <- match(data$region, parts$used)
    data[c(".status", "region")] <- list(parts$status[at], parts$region[at])
  }
  data
}

# The column that labels the rows of a wide table when its header does not say: the first.
first_key <- function(table, by_region, call) {
  if (date_columns(table)[1L] && !by_region) abort_columns(table, "region", call)
  names(table)[1L]
}

# Refuse a repeated column among those `stacked`, and one among the dates that is not a date.
check_wide_header <- function(table, stacked, by_region, call) {
  header <- names(table)[stacked]
  if (anyDuplicated(header)) {
    repeated <- header[anyDuplicated(header)]
    abort_epi("{table$.file[1L]} has more than one column {.field {repeated}}.", call = call)
  }
  among <- cumsum(stacked) > 0L & cumsum(stacked) < sum(stacked)
  undated <- names(table)[among & !stacked & !is_total(names(table))]
  if (length(undated) > 0L && !by_region) {
    abort_epi(c(
      "Column {.field {undated[1L]}} of {table$.file[1L]} stands among dates but is not one.",
      i = "Correct its header, or move it before the dates."
    ), call = call)
  }
}
