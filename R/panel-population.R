#' Project a population to a later date
#'
#' Updates population figures from the date of an official count to that of an epidemic. Each
#' calendar year's growth rate is compounded, for a part of a year in proportion to its days.
#' Weltevrede (2020) projects the Italian populations of 1 January 2019 in this way.
#'
#' @param population Numeric vector: the populations on `from`.
#' @param from,to Dates, or strings such as `"2019-01-01"`.
#' @param growth Numeric vector: yearly growth rates, such as 0.01 for 1%, one for each calendar
#'   year from that of `from`. The last rate also applies to any later years.
#' @return A numeric vector: the populations on `to`.
#' @examples
#' project_population(10060574, "2019-01-01", "2020-02-24", growth = c(-0.0013, -0.0015))
#' @export
project_population <- function(population, from, to, growth) {
  check_number(population, min = 0, several = TRUE)
  check_number(growth, min = -1, open = TRUE, several = TRUE)
  from <- check_date(from)
  to <- check_date(to)
  if (to < from) abort_epi("{.arg to} ({to}) must not be before {.arg from} ({from}).")
  years <- seq(as.integer(format(from, "%Y")), as.integer(format(to, "%Y")))
  starts <- as.double(as.Date(ISOdate(c(years, max(years) + 1L), 1L, 1L)))
  shares <- diff(pmin(pmax(starts, as.double(from)), as.double(to))) / diff(starts)
  population * prod((1 + growth[pmin(seq_along(years), length(growth))])^shares)
}

# The living: the starting population less the dead, if the panel counts them.
living <- function(panel, call) {
  check_people(panel, panel$population, panel$cases, call)
  dead <- panel[["cum_deaths"]]
  alive <- if (is.null(dead)) panel$population else panel$population - dead
  if (known_range(alive)[1L] <= 0) {
    refuse_rows(panel, alive <= 0, "The population, less its deaths, is not positive", call)
  }
  alive
}

# Refuse a population below 1 or below the `counts`. `rows` has their `region` and `date`.
check_people <- function(rows, population, counts, call) {
  if (known_range(as.double(population))[1L] < max(known_range(as.double(counts))[2L], 1)) {
    refuse_rows(
      rows, population < pmax(counts, 1), "New cases exceed the population", call,
      "If the population is a share or in thousands, replace it with {.fn add_covariates}."
    )
  }
}
