#' Read covariates from files
#'
#' Reads a file of covariates, such as mobility, policy measures or demography, into a data frame
#' that [add_covariates()] can join to a panel. It recognises four kinds of file:
#'
#' * **Google's Community Mobility Report** for one country. Only its regional rows are read. The
#'   columns are `retail_and_recreation`, `grocery_and_pharmacy`, `parks`, `transit_stations`,
#'   `workplaces` and `residential`, in per cent change from the baseline. The values of
#'   Trentino-South Tyrol are given to both `TN` and `BZ`. Gaps are reported and not filled.
#' * **A Eurostat export** in CSV or Excel, with the columns `GEO`, `TIME` and `Value`; or `geo`,
#'   `TIME_PERIOD` and `OBS_VALUE`; or `GEO/TIME` and one for each year. Each series becomes a
#'   column that holds each region's latest value. It is named after the dimensions that distinguish
#'   the series, or `value` if there is only one series.
#' * **A long table** with a column of regions, a column of dates or both, and a column for each
#'   covariate. The regions and dates are found as in [read_panel()].
#' * **A wide table** of one covariate, with a column for each date (as in Oxford's tracker of
#'   government responses) or for each region. Columns are read as regions if you give `columns` or
#'   `name`, or if they are named after Italy's regions or the states of the US.
#'
#' Italian regions get the ids of [italy_regions()]. Other names stay as they are, and
#' [add_covariates()] lists those that match no region of the panel.
#'
#' @inheritParams read_panel
#' @inheritParams epi_panel
#' @param region,date Character: the columns of the region and of the date, or `NULL` to find them.
#' @param name String: the name to give the covariate of a wide table. By default it is the name of
#'   the file, or of the `sheet` if you name one.
#' @return A data frame with `region`, `date` or both, and a column for each covariate.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "TIME,GEO,Value", "2018,Lombardia,\"1,250.5\"", "2019,Lombardia,:", "2019,Veneto,980"
#' ), file)
#' read_covariates(file)
#' @export
read_covariates <- function(file, sheet = NULL, encoding = NULL, decimal = NULL,
                            date_order = c("auto", "dmy", "mdy", "ymd"), region = NULL, date = NULL,
                            columns = NULL, name = NULL) {
  call <- environment()
  settings <- read_settings(sheet, encoding, decimal, date_order, call)
  settings$options <- panel_options(list(columns = columns, date_order = date_order), call)
  settings$roles <- check_roles(list(region = region, date = date), call)
  settings$format <- "auto"
  if (!is.null(name)) check_string(name)
  if (isTRUE(name %in% panel_keys)) abort_argument(name, "a covariate's name", "name", call)
  table <- read_one_table(file, settings)
  keys <- name_key(names(table))
  data <- if (all(c("subregion1", "date") %in% keys)) {
    read_mobility(table, settings)
  } else if ("geo" %in% keys && any(c("value", "obsvalue") %in% keys)) {
    read_eurostat(table, settings)
  } else if (keys[1L] == "geotime" && any(grepl("^\\d{4}", keys))) {
    read_eurostat(stack_years(table), settings)
  } else {
    data <- read_own_covariates(read_hxl(table), name, settings)
    covariate_keys(data, call, settings$date_order)
  }
  if ("region" %in% names(data)) data$region <- standard_regions(data$region)
  new_result(take_rows(without_origin(data), TRUE))
}

# The covariates of a table from `read_hxl()`, long or wide. A wide one holds the covariate `name`.
read_own_covariates <- function(tagged, name, settings) {
  table <- tagged$table
  tags <- tagged$roles[intersect(panel_keys, names(tagged$roles))]
  settings$roles <- utils::modifyList(as.list(tags), given_roles(table, settings))
  by_date <- has_date_columns(table, settings) && !has_yearly_covariates(table, name)
  if (by_date) {
    stacked <- date_columns(table)
    roles <- row_roles(table[!stacked], stacked[1L], settings)["region"]
    return(stack_covariate(table, roles, names(table)[stacked], "date", name, settings))
  }
  roles <- covariate_roles(table, settings)
  regions <- settings$options$columns %||% regions_as_columns(table, roles, name)
  if (is.null(regions)) {
    signal_roles(roles[!names(roles) %in% names(settings$roles)])
    return(standardise(table, roles, settings))
  }
  regions <- chosen_columns(table, regions, settings$call)
  stack_covariate(table, roles["date"], regions, "region", name, settings)
}

# Whether a table has a column `region` and columns named by years, which are each a covariate
# unless the user gives one `name` for them all.
has_yearly_covariates <- function(table, name) {
  is.null(name) && !any(is_date_text(names(table))) && "region" %in% name_key(names(table))
}

# The columns of a long table's region and date. Those of other names are sought only if the rows
# repeat without them, as a covariate may well be a date or a place.
covariate_roles <- function(table, settings) {
  roles <- format_roles(table, settings, list(
    region = c("region", "regione"), date = c("date", "data")
  ), character())
  repeats <- function() count_cells(table, unlist(roles)) < nrow(table) || length(roles) == 0L
  columns <- describe_columns(table)
  if (is.null(roles$date) && repeats()) roles$date <- decide_date(table, columns, settings)
  if (is.null(roles$region) && repeats()) {
    roles$region <- decide_region(table, columns, roles$date, settings)
  }
  roles
}

# The columns of a table by date that are regions, or `NULL` if they are covariates. They are
# regions if the user gives one `name` for them all, or if they are Italy's or the states of the US.
regions_as_columns <- function(table, roles, name) {
  if (!identical(names(roles), "date")) {
    return(NULL)
  }
  columns <- describe_columns(table[setdiff(header_of(table), roles$date)])
  numbers <- columns$column[columns$kind != "text" & columns$kind != "date"]
  known <- is_italian(numbers) || mean(numbers %in% datasets::state.name) > 0.5
  if (length(numbers) > 1L && known || !is.null(name)) numbers
}

# Stack the columns `header` of a wide table, which are its regions or its dates as `key` says, into
# the covariate `name`. By default that is the name of the sheet or the file.
stack_covariate <- function(table, roles, header, key, name, settings) {
  if (is.null(unlist(roles))) refuse_role(table, "date", list(), settings)
  check_wide_header(table, names(table) %in% header, settings$call, by_date = key == "date")
  label <- if (is.character(settings$sheet)) settings$sheet else as.character(table$.file[1L])
  if (label == "the data") label <- "value"
  name <- name %||% make.names(snake_case(sub(data_extensions, "", basename(label))))
  unused <- setdiff(header_of(table), c(unlist(roles), header))
  inform_epi(c(
    "Reading {length(header)} columns of {key}s as the covariate {.field {name}}.",
    i = if (length(unused) > 0L) "Left out: {some_of(unused)}."
  ))
  table <- structure(table[!names(table) %in% unused], sep = attr(table, "sep"))
  data <- standardise(table, roles, settings)
  data <- stack_columns(data, names(data) %in% header, key, name)
  if (key == "date") data$date <- header_dates(data$date)
  data[intersect(c(panel_keys, name, origin_columns), names(data))]
}

# The one table that files with the same columns make.
read_one_table <- function(file, settings) {
  check_given(file, "paths or URLs", call = settings$call)
  tables <- read_tables(file, settings)
  if (length(tables) > 1L) {
    abort_epi("The files differ in their columns. Read each on its own.", call = settings$call)
  }
  tables[[1L]]
}

# The regional rows of a Google Community Mobility Report for one country.
read_mobility <- function(table, settings) {
  keys <- name_key(names(table))
  finer <- lapply(table[keys %in% c("subregion2", "metroarea")], function(x) !is.na(x))
  regional <- !is.na(table[[match("subregion1", keys)]]) & !Reduce(`|`, finer, FALSE)
  countries <- unique(unlist(table[regional, keys == "countryregion"]))
  if (!any(regional) || length(countries) > 1L) {
    abort_epi(c(
      "{table$.file[1L]} must have the regions of one country, not of {length(countries)}.",
      i = "Use that country's own file, or pass its rows as a data frame."
    ), call = settings$call)
  }
  suffix <- "_?percent_change_from_baseline$"
  values <- grepl("percentchangefrombaseline$", keys)
  names(table)[values] <- sub(suffix, "", snake_case(names(table)[values]))
  kept <- values | keys %in% c("subregion1", "date") | names(table) %in% origin_columns
  roles <- format_roles(table, settings, list(region = "subregion1", date = "date"), panel_keys)
  data <- standardise(take_rows(table[kept], regional), roles, settings, names(table)[values])
  data <- covariate_keys(data, settings$call, settings$date_order)
  shared <- which(name_key(data$region) %in% c("trentinosouthtyrol", "trentinoaltoadige"))
  data$region[shared] <- "P.A. Trento"
  data <- take_rows(data, c(seq_len(nrow(data)), shared))
  data$region[nrow(data) + 1L - seq_along(shared)] <- "P.A. Bolzano"
  data$region <- standard_regions(data$region)
  data <- sort_panel(data, settings$call)
  absent <- length(unique(data$region)) * (diff(range(unclass(data$date))) + 1) - nrow(data)
  if (absent > 0) inform_epi("The report lacks {big_number(absent)} of its daily regional rows.")
  signal_gaps(data[c("region", "date")], data[names(table)[values]])
  data
}
