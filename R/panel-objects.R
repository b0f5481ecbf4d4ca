# The counts of another package's object, as a data frame with a panel's names where it has them.
# A value of no known class is returned as it is.
as_count_table <- function(x, weeks, call) {
  UseMethod("as_count_table")
}

#' @export
as_count_table.default <- function(x, weeks, call) {
  x
}

#' @export
as_count_table.ts <- function(x, weeks, call) {
  timing <- stats::tsp(x)
  year <- floor(timing[1L] + 1e-6)
  start <- c(year, round((timing[1L] - year) * timing[3L]) + 1)
  stack_series(series_dates(start, timing[3L], NROW(x), weeks, call), x)
}

#' @export
as_count_table.zoo <- function(x, weeks, call) {
  check_installed("zoo", "read its series", call)
  stack_series(from_date_class(zoo::index(x), call), zoo::coredata(x))
}

#' @export
as_count_table.sts <- function(x, weeks, call) {
  dates <- if (x@epochAsDate) {
    .Date(as.double(x@epoch))
  } else {
    series_dates(x@start, x@freq, nrow(x@observed), weeks, call)
  }
  table <- stack_series(dates, x@observed)
  # The slot holds shares as a rule, and sometimes people.
  if (isTRUE(all(x@populationFrac > 1))) table$population <- c(x@populationFrac)
  table
}

#' @export
as_count_table.incidence <- function(x, weeks, call) {
  table <- stack_series(x$dates, x$counts)
  if (isTRUE(x$cumulative)) table$cases <- c(apply(x$counts, 2L, increments))
  table
}

#' @export
as_count_table.incidence2 <- function(x, weeks, call) {
  name_columns(x, attr(x, "date_index"), attr(x, "groups"), attr(x, "count_value"))
}

#' @export
as_count_table.tbl_ts <- function(x, weeks, call) {
  index <- as.vector(attr(x, "index"))
  keys <- setdiff(names(attr(x, "key")), ".rows")
  name_columns(x, index, keys, setdiff(names(x), c(index, keys, count_columns, "population")))
}

# Copy an object's columns of `date`, `keys` and `values` to `date`, `region` and `cases`, where it
# has one such column and lacks that name.
name_columns <- function(x, date, keys, values) {
  table <- new_frame(unclass(x)[names(x)])
  places <- keys[!is_stratum_name(name_key(keys))]
  roles <- list(date = date, region = places, cases = values)
  for (role in setdiff(names(roles)[lengths(roles) == 1L], names(table))) {
    table[[role]] <- table[[roles[[role]]]]
  }
  if (length(places) == 0L && is.null(table[["region"]])) table$region <- "Total"
  table
}

# A long table from a vector of counts, or from a matrix with a column for each region.
stack_series <- function(dates, counts) {
  regions <- colnames(counts) %||% if (NCOL(counts) == 1L) "Total" else seq_len(NCOL(counts))
  new_frame(list(
    region = rep(regions, each = NROW(counts)), date = rep(dates, NCOL(counts)),
    cases = as.vector(unclass(counts))
  ))
}

# The `n` dates of a series with `frequency` periods a year, from a `start` of year and period.
series_dates <- function(start, frequency, n, weeks, call) {
  if (!round(frequency) %in% c(1, 2, 4, 12, 52, 53, 365, 366) || start[1L] < 1800) {
    abort_epi(c(
      "A series from {start[1L]} with {frequency} periods a year does not say what its dates are.",
      i = "Give them, as in {.code epi_panel(data.frame(date = dates, cases = c(x)), NULL)}."
    ), call = call)
  }
  steps <- seq_len(n) - 1
  new_year <- 12 * (start[1L] - 1900)
  if (frequency <= 12) {
    return(month_start(new_year + (start[2L] - 1 + steps) * 12 / frequency))
  }
  if (frequency > 53) {
    return(month_start(new_year) + start[2L] - 1 + steps)
  }
  calendar <- if (weeks == "auto") "iso" else weeks
  first <- .Date(first_week(start[1L], calendar) + 7 * (start[2L] - 1))
  inform_epi("Reading the series as weeks in a row, the first of which starts on {first}.")
  first + 7 * steps
}
