#' Simulate a panel from the spread model
#'
#' Simulates an epidemic with known coefficients, for trying the package or checking that a method
#' recovers them. Daily cases are drawn from a Poisson distribution whose mean is the spread
#' regression of [spread_model()]. A negative mean is taken as zero, and cases never exceed the
#' number of people still susceptible. Each day an active case dies with probability 0.002, and
#' otherwise recovers with probability 0.07. Tests rise over time and with the cases.
#'
#' @param regions Whole number of regions, or a character vector of their names.
#' @param days Whole number of days.
#' @param coefficients Named numeric vector. Its names can be `(Intercept)`, `within`, `between` and
#'   `weekend`; `x` and `within:x` for a column `x` of `covariates`; and `between:x` for a column
#'   `x` of `pairs`. Coefficients that are not given are 0. The default, `NULL`, gives one wave: the
#'   intercept is 5, `within` 1.2, `weekend` -3, and `between` 0.05 divided by the number of other
#'   regions.
#' @param lag Whole number of days from one generation of cases to the next.
#' @param population Numeric vector: the starting populations, recycled over the regions.
#' @param covariates Data frame by `region`, `date` or both, as for [add_covariates()], or `NULL`.
#' @param pairs Data frame of `from`, `to` and constant covariates of pairs, or `NULL`.
#' @param start Date, or a string such as `"2020-03-01"`: the first day.
#' @param seed Whole number, or `NULL` to draw from the current random stream.
#' @return A panel with `cases`, `deaths`, `recovered`, `tests`, `population` and the covariates.
#'   The file `system.file("extdata", "simulated.csv", package = "epispread")` holds the simulated
#'   panel of `seed = 1`.
#' @examples
#' panel <- simulate_panel(coefficients = c("(Intercept)" = 10, within = 1.25), seed = 1)
#' coef(fit_spread(panel))
#' @export
simulate_panel <- function(regions = 6, days = 120, coefficients = NULL, lag = 3,
                           population = c(2e5, 1e5, 4e5), covariates = NULL, pairs = NULL,
                           start = "2020-03-01", seed = NULL) {
  regions <- simulated_regions(regions)
  n <- length(regions)
  check_number(days, min = 2, max = floor(1e8 / n), whole = TRUE)
  check_number(lag, min = 1, max = days - 1, whole = TRUE)
  check_number(population, min = 1, max = 2e9, whole = TRUE, several = TRUE)
  start <- check_date(start)
  coefficients <- coefficients %||%
    c("(Intercept)" = 5, within = 1.2, between = 0.05 / max(n - 1, 1), weekend = -3)
  check_number(coefficients, several = TRUE)
  panel <- new_frame(list(
    region = rep(regions, each = days), date = rep(start + seq_len(days) - 1, n),
    cases = numeric(n * days), population = rep(rep_len(population, n), each = days)
  ))
  if (!is.null(covariates)) panel <- add_covariates(panel, covariates)
  panel <- as_panel(panel)
  effects <- simulated_effects(panel, coefficients, pairs, days)
  people <- as.double(panel$population[seq_len(n) * days])
  draws <- with_seed(seed, .Call(C_r_simulate_counts, effects, people, lag))
  extras <- setdiff(names(panel), c("region", "date", "cases", "cum_cases"))
  totals <- lapply(draws, running_totals, index = panel_index(panel))
  names(totals) <- paste0("cum_", names(totals))
  with_record(as_panel(new_frame(c(panel[c("region", "date")], draws, totals, panel[extras]))))
}

# The names of the regions to simulate: those given, or "R1", "R2", ... for a number.
simulated_regions <- function(regions, call = caller_env()) {
  if (is.character(regions) && length(regions) > 0L) {
    return(regions)
  }
  check_number(regions, min = 1, max = 1e6, whole = TRUE, call = call)
  sprintf("R%0*d", nchar(as.integer(regions)), seq_len(regions))
}

# Collapse the coefficients to what multiplies each part of the model: `baseline` and `within` (days
# by regions), the number `between`, and if needed the matrix `pairs` (source by target).
simulated_effects <- function(panel, coefficients, pairs, days, call = caller_env()) {
  if (!rlang::is_named(coefficients)) abort_epi("{.arg coefficients} must be named.", call = call)
  terms <- names(coefficients)
  part <- ifelse(is_transmission(terms), sub(":.*", "", terms), "baseline")
  column <- ifelse(part == "baseline", terms, sub("^[a-z]+:?", "", terms))
  constant <- column %in% c("", "(Intercept)")
  combine <- function(data, which) {
    total <- sum(as.double(coefficients[which & constant]))
    for (i in which(which & !constant)) {
      values <- data[[column[i]]]
      if (!is_quantity(values) || !all(is.finite(values))) {
        abort_epi("Coefficient {.field {terms[i]}} needs a finite numeric covariate.", call = call)
      }
      total <- total + coefficients[[i]] * values
    }
    total
  }
  data <- add_calendar(panel, column)
  regions <- unique(panel$region)
  effects <- lapply(c(baseline = "baseline", within = "within"), function(name) {
    matrix(combine(data, part == name), days, length(regions))
  })
  effects$between <- sum(coefficients[part == "between" & constant])
  if (any(part == "between" & !constant)) {
    check_frame(pairs, c("from", "to"), call = call)
    cells <- cbind(match(code_text(pairs$from), regions), match(code_text(pairs$to), regions))
    if (anyNA(cells)) abort_epi("{.arg pairs} names a region that is not simulated.", call = call)
    effects$pairs <- matrix(0, length(regions), length(regions))
    effects$pairs[cells] <- combine(pairs, part == "between" & !constant)
    diag(effects$pairs) <- 0
  }
  effects
}

# Which coefficients are those of transmission, such as "within" and "between:border".
is_transmission <- function(labels) {
  grepl("^(within|between)(:|$)", labels)
}
