#' Fit a spread model
#'
#' Estimates how new cases depend on earlier cases, by fitting a [spread_model()] to each region or
#' to all regions together.
#'
#' The default model is the least-squares regression of Weltevrede (2020). On real counts it is
#' biased, and its classical standard errors are far too small. Use the count model with
#' autocorrelation, as in the first example. If you need least squares, see [robust_errors].
#'
#' See [spread_methods] for summaries, prediction and updating. A fit keeps its panel, for
#' [update()] and [forecast()]. A term that is collinear with earlier ones has the coefficient `NA`.
#'
#' @section Use with other packages:
#' An ordinary least-squares fit is an `lm`: [summary()], [anova()], [plot()], the influence
#' measures, sandwich and lmtest treat it as the `lm` of the same design. Its residuals are named by
#' their rows in the sorted panel. [region_effects()] says what differs with region fixed effects.
#' Count fits, and fits with instruments, date effects or a bias correction, are not `lm`s, and
#' methods that need one stop with an error. [first_stage()] lists the methods for fits with
#' instruments.
#'
#' `sandwich::vcovCL()` accepts `cluster = ~region`, `~date` or any other column of the panel. Give
#' it `type = "HC1"` to match its result for an `lm`, because that is its default only for objects
#' whose first class is `"lm"`.
#'
#' @param panel A panel (data frame), usually from [clean_panel()].
#' @param model A [spread_model()].
#' @return With `pooling = "none"`, a [list of fits by region][epi_fits] of class `spread_fits`.
#'   Otherwise one fit, of class `spread_fit`.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' fits <- fit_spread(panel, spread_model(family = "negbin", autocorrelation = TRUE))
#' fits
#' summary(fits$R1)
#'
#' # Least squares, with spread between regions and region fixed effects.
#' fit_spread(panel, spread_model(between = ~1, pooling = "fixed"))
#' @export
fit_spread <- function(panel, model = spread_model()) {
  call <- environment()
  check_spread_model(model)
  inputs <- spread_inputs(observed_counts(panel, as_given = TRUE), model, call)
  inputs$source$call <- short_call(match.call())
  lag <- model$lag
  if (is_estimated(lag)) lag <- estimate_lag(lag, function(lag) solve_at(inputs, lag, call)$fits)
  solved <- solve_at(inputs, lag, call)
  fits <- collect_spread(solved$fits, solved$usable, call)
  if (isTRUE(model$autocorrelation)) warn_of_shock_doubts(fits) else fits
}

# The `fits` at one lag, and the regions that are `usable`.
solve_at <- function(inputs, lag, call) {
  design <- complete_designs(inputs, list(lag), call)[[1L]]
  usable <- usable_regions(design, inputs$index, call)
  design <- keep_regions(design, usable$keep)
  warn_if_short(design)
  list(fits = solve_design(design), usable = usable)
}

# A call without the data that `do.call()` writes into it.
short_call <- function(call) {
  if (is.function(call[[1L]])) call[[1L]] <- quote(fit_spread)
  for (name in intersect(c("panel", "model"), names(call))) {
    if (!is.language(call[[name]])) call[[name]] <- as.name(name)
  }
  call
}

# What a fitting function returns: the one pooled fit, or a list of the regions that also records
# those that `usable_regions()` left out.
collect_spread <- function(fits, usable, call) {
  if (is.null(usable$problems)) {
    if (is.character(fits[[1L]])) abort_epi("Cannot fit the model: {fits[[1L]]}.", call = call)
    return(fits[[1L]])
  }
  results <- as.list(usable$problems)
  results[usable$keep] <- fits
  new_fits(results, "spread_fits", call)
}

# Fit a design in each of its regions, or once if they are pooled. Returns a list of fits, in which
# a string in place of a fit is the reason for having none.
solve_design <- function(design) {
  design$terms <- design_terms(design)
  spread_family(design$source$model)$solve(design)
}

# The terms of a design, with each term as one variable of the model frame.
design_terms <- function(design) {
  labels <- c(if (design$absorb) "region", design$labels)
  variables <- c(if (design$assign[1L] > 0L) list(0), lapply(labels, as.name))
  sum <- Reduce(function(left, right) call("+", left, right), variables) %||% 1
  response <- as.name(response_name(design$source$model))
  terms <- stats::terms.formula(structure(call("~", response, sum), class = "formula"))
  environment(terms) <- baseenv()
  # Without backticks, anova() and step() show the labels as the coefficients do.
  if (length(labels) > 0L) colnames(attr(terms, "factors")) <- labels
  structure(terms, term.labels = labels)
}

# The model frame of some `rows` of the panel: the response, and a vector or matrix for each term.
design_frame <- function(design, rows, terms) {
  variables <- lapply(seq_along(design$labels), function(term) {
    columns <- design$columns[design$assign == term]
    if (length(columns) == 1L) {
      return(columns[[1L]][rows])
    }
    names(columns) <- sub(design$labels[term], "", names(columns), fixed = TRUE)
    do.call(cbind, lapply(columns, `[`, rows))
  })
  frame <- c(list(design$y[rows]), variables)
  names(frame) <- c(response_name(design$source$model), design$labels)
  frame[["(offset)"]] <- design$baseline_offset[rows]
  structure(frame, terms = terms, row.names = rows, class = "data.frame")
}
