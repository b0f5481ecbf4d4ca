# The panel of a plain data frame whose columns have their standard names, read as `options` from
# `panel_options()` say.
build_panel <- function(data, options, call) {
  complete <- all(c("cases", "cum_cases") %in% names(data))
  placed <- place_rows(with_cases(data, options, call), options, call)
  if (options$count_rows) options[c("repeats", "absent")] <- list("sum", "zero")
  data <- sort_rows(label_italy(rename_regions(placed$data, options$rename)))
  for (column in intersect(c(count_columns, total_columns, "population"), names(data))) {
    data[[column]] <- as_counts(data, column, call)
  }
  check_codes(data, options)
  settled <- if (options$count_rows) list(data = data) else settle_dates(data)
  if (options$versioned) check_version_names(data, options)
  rows <- single_rows(settled$data, options, call)
  data <- sort_panel(without_origin(rows$data), call)
  index <- panel_index(data)
  check_cells(length(index$regions), diff(known_range(data$date)) / index$period + 1, call)
  cumulative <- settle_cumulative(data, index, options)
  tell_pipeline("note", kind = "cumulative", entry = cumulative)
  signal_unplaced(placed$unplaced, cumulative)
  if (!options$versioned) data <- follow_renames(data, index, !isFALSE(cumulative$cases), options)
  data <- finish_regions(data, cumulative, options, call)
  if (options$absent == "zero") data <- fill_absent(data, call, placed$until)
  check_population(data, call)
  if (!complete) {
    first <- c(panel_keys, count_columns, total_columns, "population")
    data <- data[union(intersect(c(first, "name", "nuts1"), names(data)), names(data))]
  }
  panel <- new_panel(data, settled$log)
  if (!options$versioned) {
    return(panel)
  }
  with_versions(panel, new_count_versions(rows$versions, cumulative, call))
}

# Complete the counts of a sorted table, and set aside the regions that only repeat others' cases.
finish_regions <- function(data, cumulative, options, call) {
  index <- panel_index(data)
  check_spellings(data, index, options)
  data <- complete_counts(data, index, cumulative)
  if (options$totals == "keep" || options$screened || options$public) {
    return(data)
  }
  data <- drop_total_regions(data, index, call)
  if (isTRUE(cumulative$cases)) drop_emptied_unknown(data, index$regions) else data
}

# Give a table its column of cases: ones for a line list, and `NA` if it has only other counts.
with_cases <- function(data, options, call) {
  data <- blank_codes(data, c(count_columns, total_columns, "population"), options$na)
  if (options$count_rows) {
    if (!all(options$cumulative %in% FALSE)) {
      abort_epi(c(
        "Each row is counted as one case, so the counts cannot be cumulative.",
        i = "Remove {.arg cumulative}, or name the column of counts in {.arg cases}."
      ), call = call)
    }
    kept <- c(panel_keys, "as_of"[options$versioned], "population", origin_columns)
    data <- data[names(data) %in% kept | is_region_code(data)]
    data$cases <- 1
  } else if (!any(c("cases", "cum_cases") %in% names(data))) {
    others <- count_columns[count_columns %in% sub("^cum_", "", names(data))]
    inform_epi(c(
      "The data have no cases, so {.field cases} is {.code NA}.",
      i = "Read them together with a file of cases. Or, to model the {others[1L]} alone, use
           {.code epi_panel(panel, cases = \"{others[1L]}\")} on the result."
    ))
    data$cases <- NA_real_
  }
  data
}

# Which columns of a line list are other names or codes of its regions.
is_region_code <- function(data) {
  coded <- is_place_name(name_key(names(data))) & vapply(data, is.atomic, NA)
  first <- if (any(coded)) match(data$region, data$region)
  coded[coded] <- vapply(data[coded], function(x) identical(x, x[first]), NA)
  coded
}

# The cases that rows of a table stand for. Running totals stand for each region's last ones.
cases_in <- function(rows, cumulative, count = "cases") {
  values <- rows[[count]] %||% rows[[paste0("cum_", count)]]
  if (!is.numeric(values) || identical(cumulative, "year")) {
    return(NA_real_)
  }
  if (isTRUE(cumulative)) {
    if (!inherits(rows[["date"]], "Date")) {
      return(NA_real_)
    }
    day <- replace(unclass(rows$date), is.na(values) | is.na(rows$date), -Inf)
    region <- match(rows[["region"]] %||% 1L, rows[["region"]] %||% 1L)
    values <- values[day == stats::ave(day, rep_len(region, length(day)), FUN = max) & day > -Inf]
  }
  sum(values, na.rm = TRUE)
}
