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
  stack_series(series_dates(start, timing[3L], seq_len(NROW(x)) - 1, weeks, call), x)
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
    epoch_dates(x@start, x@freq, x@epoch - 1, weeks, call)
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
  values <- setdiff(names(x), c(index, keys, "population"))
  name_columns(x, index, keys, if (!any(values %in% c(count_columns, total_columns))) values)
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

# A long table from a vector of counts, or from a matrix with a column for each region or count.
stack_series <- function(dates, counts) {
  if (any(colnames(counts) %in% count_columns)) {
    columns <- as.data.frame(unclass(counts))
    return(new_frame(c(list(region = rep("Total", NROW(counts)), date = dates), columns)))
  }
  regions <- colnames(counts) %||% if (NCOL(counts) == 1L) "Total" else seq_len(NCOL(counts))
  new_frame(list(
    region = rep(regions, each = NROW(counts)), date = rep(dates, NCOL(counts)),
    cases = as.vector(unclass(counts))
  ))
}

# The dates of an `sts` object's rows, so many `steps` after its `start`. Its own years have 52
# weeks. Whether the data skip a week 53 or only call it week 1 cannot be told, so the weeks are
# taken to be in a row, with a warning, unless `weeks` names the calendar of their labels.
epoch_dates <- function(start, frequency, steps, weeks, call) {
  if (frequency != 52) {
    return(series_dates(start, frequency, steps, weeks, call))
  }
  week <- start[2L] - 1 + steps
  calendar <- if (weeks == "mmwr") "mmwr" else "iso"
  labelled <- function() .Date(first_week(start[1L] + week %/% 52, calendar) + 7 * (week %% 52))
  if (weeks != "auto" && start[1L] >= 1800) {
    return(labelled())
  }
  dates <- series_dates(start, frequency, steps, weeks, call)
  late <- which(labelled() != dates)
  if (length(late) > 0L) {
    warn_epi(c(
      "The series has 52 weeks a year, but spans a year with 53. Its rows were read as consecutive
       weeks, so from {dates[late[1L]]} on their dates are earlier than their week numbers imply.",
      i = "To date the rows by their week numbers, which leaves week 53 without a row, set
           {advise(weeks = 'iso')}."
    ), class = "epispread_guess")
  }
  dates
}

# The dates of a series with `frequency` periods a year, so many `steps` after a `start` of year and
# period.
series_dates <- function(start, frequency, steps, weeks, call) {
  if (!round(frequency) %in% c(1, 2, 4, 12, 52, 53, 365, 366) || start[1L] < 1800) {
    abort_epi(c(
      "Cannot work out the dates of a series with start {start[1L]} and frequency {frequency}.",
      i = "Give them, as in {.code epi_panel(data.frame(date = dates, cases = c(x)), NULL)}."
    ), call = call)
  }
  new_year <- 12 * (start[1L] - 1900)
  if (frequency <= 12) {
    return(month_start(new_year + (start[2L] - 1 + steps) * 12 / frequency))
  }
  if (frequency > 53) {
    return(month_start(new_year) + start[2L] - 1 + steps)
  }
  calendar <- if (weeks == "mmwr") "mmwr" else "iso"
  first <- .Date(first_week(start[1L], calendar) + 7 * (start[2L] - 1))
  inform_epi("Reading the series as consecutive weeks, the first of which starts on {first}.")
  first + 7 * steps
}
