#' Read covariates as they were downloaded
#'
#' Reads a file into the layout that [add_covariates()] takes.
#'
#' * **Google's Community Mobility Report** for one country. Only its regional rows are read. The
#'   columns are `retail_and_recreation`, `grocery_and_pharmacy`, `parks`, `transit_stations`,
#'   `workplaces` and `residential`, in per cent change from the baseline. Trentino-South Tyrol
#'   serves both `TN` and `BZ`. Gaps are reported and left as `NA`.
#' * **A Eurostat export** in CSV or Excel: columns `GEO`, `TIME` and `Value`; or `geo`,
#'   `TIME_PERIOD` and `OBS_VALUE`; or `GEO/TIME` and one for each year. Each series becomes a
#'   column, named after the dimensions that vary (`value` if none does), with each region's latest
#'   figure.
#' * **Any other table** with a `region` column, a `date` column or both.
#'
#' Italian regions get their ids. Other names stay as they are, and [add_covariates()] lists those
#' that match no region of the panel.
#'
#' @inheritParams read_panel
#' @inheritParams epi_panel
#' @return A data frame of `region`, `date` or both, and the covariates.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "TIME,GEO,Value", "2018,Lombardia,\"1,250.5\"", "2019,Lombardia,:", "2019,Veneto,980"
#' ), file)
#' read_covariates(file)
#' @export
read_covariates <- function(file, sheet = NULL, encoding = NULL, decimal = NULL,
                            date_order = c("auto", "dmy", "mdy", "ymd")) {
  settings <- read_settings(sheet, encoding, decimal, date_order, environment())
  table <- read_one_table(file, settings)
  keys <- name_key(names(table))
  data <- if (all(c("subregion1", "date") %in% keys)) {
    read_mobility(table, settings)
  } else if ("geo" %in% keys && any(c("value", "obsvalue") %in% keys)) {
    read_eurostat(table, settings)
  } else if (keys[1L] == "geotime" && any(grepl("^\\d{4}", keys))) {
    read_eurostat(stack_years(table), settings)
  } else {
    aliases <- list(region = c("region", "regione"), date = c("date", "data"))
    roles <- find_roles(table, aliases, settings)
    covariate_keys(standardise(table, roles, settings), settings$call, settings$date_order)
  }
  if ("region" %in% names(data)) data$region <- standard_regions(data$region)
  new_result(take_rows(without_origin(data), TRUE))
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
  roles <- find_roles(table, list(region = "subregion1", date = "date"), settings)
  data <- standardise(take_rows(table[kept], regional), roles, settings, names(table)[values])
  data <- covariate_keys(data, settings$call, settings$date_order)
  shared <- which(name_key(data$region) %in% c("trentinosouthtyrol", "trentinoaltoadige"))
  data$region[shared] <- "P.A. Trento"
  data <- take_rows(data, c(seq_len(nrow(data)), shared))
  data$region[nrow(data) + 1L - seq_along(shared)] <- "P.A. Bolzano"
  data$region <- standard_regions(data$region)
  data <- sort_panel(data, settings$call)
  absent <- length(unique(data$region)) * (diff(range(unclass(data$date))) + 1) - nrow(data)
  if (absent > 0) inform_epi("{big_number(absent)} of the regions' days have no row in the report.")
  signal_gaps(data[c("region", "date")], data[names(table)[values]])
  data
}
