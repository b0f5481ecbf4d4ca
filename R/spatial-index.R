# Place the rows of a data frame in a grid: a list of `regions` and `dates` in their natural order,
# and each row's `region` and `date` as positions in them.
spatial_grid <- function(data, index, call) {
  names <- region_names(data[[index[1L]]], index[1L], call)
  first <- which(!duplicated(names))
  key <- data[[index[1L]]]
  if (!is.numeric(key) && !is.factor(key)) key <- names
  regions <- names[first][order(key[first], method = "radix")]
  time <- as_times(data[[index[2L]]], index[2L], call)
  dates <- sort(unique(time), method = "radix")
  grid <- list(
    regions = regions, dates = dates, region = match(names, regions),
    date = match(unclass(time), unclass(dates))
  )
  repeated <- which(duplicated(grid$region + length(regions) * (grid$date - 1)))
  if (length(repeated) > 0L) abort_duplicates(name_cells(grid, repeated), call)
  check_balance(grid, call)
  grid
}

# Dates or numbers from the time column `x`, where its labels allow.
as_times <- function(x, column, call) {
  if (!typeof(x) %in% c("integer", "double", "character") || !is.null(dim(x))) {
    abort_argument(x, "a column of dates or periods", column, call)
  }
  absent <- which(is.na(x) | is.infinite(x))
  if (length(absent) > 0L) {
    abort_epi("{.field {column}} is missing in row {some_of(absent)}.", call = call)
  }
  if (inherits(x, "Date")) {
    return(x)
  }
  if (is.character(x)) x <- enc2utf8(x)
  distinct <- unique(x)
  times <- if (inherits(x, "POSIXct")) as.Date(as.POSIXlt(distinct)) else parse_periods(distinct)
  if (all(is.finite(times)) && !anyDuplicated(times)) times[match(x, distinct)] else x
}

# Labels as numbers or dates, and `NA` where they are neither or are ambiguous.
parse_periods <- function(x) {
  labels <- enc2utf8(as.character(x))
  numbers <- if (is.numeric(x)) x else suppressWarnings(as.numeric(labels))
  if (!anyNA(numbers) && !all(grepl("^(19|20)[0-9]{6}$", labels))) {
    return(numbers)
  }
  # Months and quarters keep their labels.
  if (any(!is.na(split_labels(labels)$year) & !split_labels(labels)$iso)) NA else try_dates(labels)
}

# Labels as dates, or one `NA` if they cannot all be read.
try_dates <- function(labels) {
  tryCatch(
    suppressMessages(parse_dates(labels, "auto", identity, NULL)),
    epispread_error = function(error) NA
  )
}

# Name rows of the data by region and date, for a message.
name_cells <- function(grid, rows) {
  name_rows(list(region = grid$regions[grid$region], date = grid$dates[grid$date]), rows)
}

# Refuse a grid with holes, listing them.
check_balance <- function(grid, call) {
  periods <- length(grid$dates)
  total <- as.double(length(grid$regions)) * periods - length(grid$region)
  if (total == 0) {
    return(invisible())
  }
  short <- which(tabulate(grid$region) < periods)
  holes <- unlist(lapply(utils::head(short, 10L), function(region) {
    absent <- setdiff(seq_len(periods), grid$date[grid$region == region])
    paste(grid$regions[region], "on", format(grid$dates[utils::head(absent, 10L)]))
  }))
  late <- common_start(grid, TRUE)
  abort_unbalanced("there is no row", some_of(holes, 10L, total), call, late)
}

# Stop at a `problem` in some `cells`, with the remedy; `start` is from `common_start()`.
abort_unbalanced <- function(problem, cells, call, start = NULL) {
  abort_epi(c(
    "The panel is unbalanced: {problem} for {cells}.",
    i = "A spatial model needs every region on every date.",
    i = if (!is.null(start)) {
      "The regions start on different dates. Keep the rows from {format(start)} on, when all
       have one."
    } else {
      "Fill the gaps between reports with {.fn clean_panel}, or use {.fn subset} to keep only the
       complete regions or dates."
    },
    i = "If a region without a row had no cases, use {.code epi_panel(data, absent = \"zero\")}, and
         leave out the first date if the counts come from totals."
  ), class = "epispread_unbalanced", call = call)
}

# The clock of a grid's rows, for `formula_lag()`.
grid_clock <- function(grid) {
  list(region = grid$region, time = period_numbers(grid$dates)[grid$date], period = 1)
}

# Count sorted, distinct dates from 0 in the panel's own period: days, weeks, months or years.
period_numbers <- function(dates) {
  parsed <- if (is.character(dates)) try_dates(dates) else NA
  if (!anyNA(parsed) && !is.unsorted(parsed, strictly = TRUE)) dates <- parsed
  if (is.character(dates) || is.factor(dates) && !is.ordered(dates)) {
    abort_epi(c(
      "{.fn lag} cannot determine the order of periods such as {.val {as.character(dates[1L])}}.",
      i = "Give dates, numbers, or an ordered factor."
    ), call = NULL)
  }
  time <- if (inherits(dates, "Date")) days_or_months(dates) else as.double(unclass(dates))
  time <- time - time[1L]
  if (any(time != round(time)) || inherits(dates, "POSIXct")) time <- time / min(diff(time), Inf)
  if (any(abs(time - round(time)) > 1e-3)) {
    abort_epi("{.fn lag} needs dates that are a whole number of periods apart.", call = NULL)
  }
  time <- round(time)
  time / panel_index(new_frame(list(region = character(length(time)), date = time)))$period
}

# The date from which every region has `usable` rows, if they only start on different ones. With
# `usable = TRUE` it is the date after the last region's first row, as a first total gives no count.
common_start <- function(grid, usable) {
  whole <- tabulate(grid$date[usable], length(grid$dates)) == length(grid$regions)
  first <- max(which(!whole)) + 1L
  started <- tapply(grid$date[usable], grid$region[usable], min)
  if (first < length(whole) && first == max(started)) grid$dates[first + isTRUE(usable)]
}

# Dates as numbers: of months if all have the same place in theirs, and otherwise of days.
days_or_months <- function(dates) {
  day <- as.POSIXlt(dates)$mday
  monthly <- all(day == day[1L]) || all(is_month_end(dates))
  if (isTRUE(monthly)) month_number(dates) else as.double(dates)
}
