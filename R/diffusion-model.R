#' Describe a diffusion curve
#'
#' Specifies a curve for [fit_diffusion()], [compare_diffusion()] or [backtest()], when none of the
#' named models will do. A model has a curve for cumulative cases, and may have an *intervention*:
#' terms that make the epidemic move along that curve faster or more slowly.
#'
#' @section Curves:
#' The table gives the cumulative cases at time `t`. `m` is the final size of the wave. `U` is the
#' curve's *clock*, which equals `t` unless there is an intervention. `F` is
#' \eqn{F(u; p, q, A) = (1 - E) / (1 + E q / p)^A}, with \eqn{E = e^{-(p + q) u}}, and with
#' \eqn{A = 1} unless it is stated.
#'
#' | `curve` | Formula | Coefficients |
#' |---|---|---|
#' | `"logistic"` | `m / (1 + exp(-(U - lambda) / eta))` | `m`, `lambda`, `eta` |
#' | `"gompertz"` | `m exp(-exp(-(U - lambda) / eta))` | `m`, `lambda`, `eta` |
#' | `"richards"` | `m (1 + nu exp(-(U - lambda) / eta))^(-1 / nu)` | `m`, `lambda`, `eta`, `nu` |
#' | `"bass"` | `m F(U; p, q)` | `m`, `p`, `q` |
#' | `"bemmaor"` | `m F(U; p, q, A)` | `m`, `p`, `q`, `A` |
#' | `"dmp"` (dynamic potential) | `m sqrt(F(t; pc, qc)) F(U; p, q)` | `m`, `pc`, `qc`, `p`, `q` |
#'
#' Without an intervention, `lambda` is the time of the peak and `eta` sets the wave's width. `p`
#' and `q` are the Bass model's coefficients of innovation and imitation, and `nu` and `A` set the
#' skewness. The Richards curve is the logistic at `nu = 1`, and tends to the Gompertz curve as `nu`
#' goes to 0.
#'
#' @section Interventions:
#' The clock `U` is the integral, from 0 to `t`, of its speed. That speed is 1 plus these parts, of
#' which the first two are called *shocks*:
#'
#' | Part | Adds | Coefficients |
#' |---|---|---|
#' | `"rectangular"` | `c` from time `a` to time `b` | `c`, `a`, `b` |
#' | `"exponential"` | `c exp(-d (t - a))` after time `a` | `c`, `a`, `d` |
#' | `"seasonal"` | `alpha1 cos(2 pi t / s) + alpha2 sin(2 pi t / s)` | `s`, `alpha1`, `alpha2` |
#' | `"tests"` | `xi` times the standardised daily tests | `xi` |
#' | `"changepoint"` | the same, but `xi` changes at time `tau` | `xi_before`, `tau`, `xi_after` |
#' | a covariate `x` | `xi_x` times the standardised `x` | `xi_x` |
#'
#' With several shocks the coefficients are numbered: `c1`, `a1`, `b1`, `c2` and so on. Tests and
#' covariates are standardised by their mean and standard deviation from the second day on.
#'
#' The six models of Furlan and Mortarino (2021) are `"logistic"`, `"dmp"`, and four that have names
#' of their own: `"gbm_rect"` and `"bemmaor_rect"` (Bass and Bemmaor with a rectangular shock), and
#' `"dmp_seasonal"` and `"dmp_tests"` (the dynamic potential with that part).
#'
#' @section Default bounds:
#' `m` lies between half and 20 times the last cumulative count. `p`, `pc`, `p + q`, `pc + qc` and
#' `eta` are positive, so `q` may be negative. `c` is above -1 and at most 10,000, `d` is not
#' negative, and shocks lie within the series. `s` is between 6 and 8, `A` between 0.001 and a
#' million, and `nu` between a millionth and 100.
#'
#' The amplitude of the seasonal part is at most 1, so that it cannot make the speed negative and
#' the cumulative curve fall. A bound or a fixed value for an `alpha`, such as
#' `upper = c(alpha1 = Inf)`, lifts that limit. `xi` has no such limit, because the paper's estimate
#' for Tuscany would exceed it. A curve that falls is flagged. With `family = "negbin"` a fall gives
#' a mean of almost zero, so the fit avoids it on days that have cases.
#'
#' @param curve String: a curve from the table, or one of the paper's named models.
#' @param intervention Character vector of parts, or `NULL`. Repeat a name for several shocks, up to
#'   three in all.
#' @param ... Must be empty; name the arguments that follow.
#' @param covariates Character vector: the names of up to ten columns of the panel.
#' @param lower,upper Named numeric vectors: bounds that replace the default ones.
#' @param fixed Named numeric vector: coefficients to hold at a value.
#' @return A list of class `diffusion_model`, which prints its coefficients and your bounds.
#' @references Furlan, C. and Mortarino, C. (2021). The effect of swabs on modeling the first wave
#'   of the COVID-19 pandemic in Italy. *Emerging Science Journal* 5.
#'   \doi{10.28991/esj-2021-SPER-04}
#' @examples
#' diffusion_model("bass", c("rectangular", "rectangular"))
#' diffusion_model("gompertz", "seasonal", fixed = c(s = 7), upper = c(m = 1e5))
#' @export
diffusion_model <- function(curve, intervention = NULL, ..., covariates = NULL, lower = NULL,
                            upper = NULL, fixed = NULL) {
  call <- environment()
  check_no_dots(...)
  check_string(curve)
  check_choice(curve, curve_names)
  named <- named_curves[[curve]] %||% curve
  own <- setdiff(named[-1L], if ("changepoint" %in% intervention) "tests")
  parts <- check_parts(own, intervention, covariates, call)
  terms <- model_terms(named[1L], parts, covariates)
  model <- list(
    name = paste(c(curve, intervention, covariates), collapse = " + "), curve = named[1L],
    parts = c(parts, rep("covariate", length(covariates))),
    covariates = c(if (any(parts %in% tests_parts)) "tests", covariates),
    terms = terms$name, roles = terms$role
  )
  model$codes <- list(
    curve = match(model$curve, names(curve_terms)) - 1L,
    parts = unname(part_codes[model$parts])
  )
  new_result(c(model, model_bounds(terms, lower, upper, fixed, call)), "diffusion_model")
}

# The order of this list, and the codes of the parts, are those of the enums in diffusion_curve.h.
curve_terms <- list(
  logistic = c("m", "lambda", "eta"), gompertz = c("m", "lambda", "eta"), bass = c("m", "p", "q"),
  bemmaor = c("m", "p", "q"), dmp = c("m", "pc", "qc", "p", "q"), richards = c("m", "lambda", "eta")
)

part_terms <- list(
  rectangular = c("c", "a", "b"), exponential = c("c", "a", "d"),
  seasonal = c("s", "alpha1", "alpha2"), tests = "xi", covariate = "xi",
  changepoint = c("xi_before", "tau", "xi_after")
)
part_codes <- stats::setNames(c(0:3, 3:4), names(part_terms))
tests_parts <- c("tests", "changepoint")

shock_parts <- c("rectangular", "exponential")

named_curves <- list(
  logistic = "logistic", gbm_rect = c("bass", "rectangular"),
  bemmaor_rect = c("bemmaor", "rectangular"), dmp = "dmp", dmp_seasonal = c("dmp", "seasonal"),
  dmp_tests = c("dmp", "tests")
)

curve_names <- union(names(curve_terms), names(named_curves))

# Below these a curve is undefined. The defaults that depend on the series are `NA`.
term_floors <- c(
  m = 0, eta = 1e-8, p = 0, pc = 0, c = -1 + 1e-8, a = 0, b = 0, d = 0, s = 1e-8, A = 1e-3,
  nu = 1e-6, tau = 0
)
default_lower <- replace(term_floors, c("m", "s", "tau"), c(NA, 6, NA))
default_upper <- c(m = NA, c = 1e4, a = NA, b = NA, s = 8, A = 1e6, nu = 100, tau = NA)

# Building a model costs as much as a local fit, so those that have a name are built once.
built_models <- new.env(parent = emptyenv())

# A `diffusion_model`, from one or from its name.
as_diffusion_model <- function(model, arg = "model", call = caller_env()) {
  named <- is.character(model) && length(model) == 1L && !is.na(match(model, curve_names))
  if (named) {
    if (is.null(built_models[[model]])) built_models[[model]] <- diffusion_model(model)
    return(built_models[[model]])
  }
  must <- paste("a `diffusion_model()` or one of", toString(dQuote(curve_names, FALSE)))
  check_class(model, "diffusion_model", must, arg, call)
}

# Check an intervention, and return its parts after the named curve's `own`, without covariates.
check_parts <- function(own, intervention, covariates, call) {
  kinds <- setdiff(names(part_terms), "covariate")
  if (!is.null(intervention)) check_among(intervention, kinds, empty = TRUE, call = call)
  parts <- c(own, unname(intervention))
  shocks <- parts %in% shock_parts
  if (sum(shocks) > 3L || anyDuplicated(replace(parts, parts %in% tests_parts, "tests")[!shocks])) {
    abort_epi(
      "{.arg intervention} may hold up to three shocks, and the seasonal term and tests once each.",
      call = call
    )
  }
  usable <- is.character(covariates) && length(covariates) <= 10L &&
    !anyDuplicated(c(NA, "", if (any(parts %in% tests_parts)) "tests", covariates))
  if (!is.null(covariates) && !usable) {
    abort_argument(covariates, "up to ten different column names", "covariates", call)
  }
  parts
}

# The `name` of each coefficient, and its `role`: the name without a number or covariate.
model_terms <- function(curve, parts, covariates) {
  shocks <- parts %in% shock_parts
  numbers <- ifelse(shocks & sum(shocks) > 1L, cumsum(shocks), "")
  own <- unlist(part_terms[parts], use.names = FALSE)
  power <- switch(curve,
    bemmaor = "A",
    richards = "nu"
  )
  list(
    name = c(
      curve_terms[[curve]], paste0(own, rep(numbers, lengths(part_terms[parts]))),
      sprintf("xi_%s", covariates), power
    ),
    role = c(curve_terms[[curve]], sub("^xi_.*", "xi", own), rep("xi", length(covariates)), power)
  )
}

# Merge the user's named bounds with the defaults: a list of `lower` and `upper`, and the logical
# vectors `fixed` and `given`.
model_bounds <- function(terms, lower, upper, fixed, call) {
  by_role <- function(values, otherwise) {
    unname(ifelse(terms$role %in% names(values), values[terms$role], otherwise))
  }
  lower <- match_terms(lower, terms$name, "lower", call, finite = FALSE)
  upper <- match_terms(upper, terms$name, "upper", call, finite = FALSE)
  fixed <- match_terms(fixed, terms$name, "fixed", call)
  from <- pmax(lower, fixed, na.rm = TRUE)
  to <- pmin(upper, fixed, na.rm = TRUE)
  floors <- by_role(term_floors, -Inf)
  zero_is_out <- terms$role %in% c("m", "p", "pc")
  empty <- which(from > to | to < floors | to == 0 & zero_is_out | from == Inf | to == -Inf)
  if (length(empty) > 0L) {
    abort_epi(c(
      "The bounds and fixed values leave no valid value for {.field {terms$name[empty]}}.",
      i = "{.help diffusion_model} gives the range of each coefficient."
    ), call = call)
  }
  low <- ifelse(is.na(from), by_role(default_lower, -Inf), pmax(from, floors))
  high <- ifelse(is.na(to), by_role(default_upper, Inf), to)
  # A default bound gives way to a bound of the user's that lies beyond it.
  crossed <- !is.na(low + high) & low >= high
  low[crossed & is.na(from)] <- floors[crossed & is.na(from)]
  high[crossed & is.na(to)] <- Inf
  given <- !is.na(from) | !is.na(to)
  list(lower = low, upper = high, fixed = (from == to) %in% TRUE, given = given)
}

#' @export
print.diffusion_model <- function(x, ...) {
  warn_unused(...)
  cat("Diffusion model: ", x$name, "\nCoefficients: ", toString(x$terms), "\n", sep = "")
  show <- function(bound) ifelse(is.na(bound), "its default", vapply(bound, format, ""))
  limits <- ifelse(
    x$fixed, paste("fixed at", show(x$lower)), paste("from", show(x$lower), "to", show(x$upper))
  )
  cat(sprintf("  %s: %s\n", x$terms, limits)[x$given], sep = "")
  invisible(x)
}
