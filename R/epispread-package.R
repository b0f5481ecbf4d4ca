#' @section Where to start:
#' Read your counts with `panel <- clean_panel(read_panel("cases.csv"))`. A *panel* is a data frame
#' with one row for each region and date. Then ask your question:
#'
#' * Is it growing? [`reproduction_number(panel, method = "smooth")`][reproduction_number]
#' * What comes next? [`forecast_incidence(panel)`][forecast_incidence]
#' * Did the measure work? [`policy_effect(panel, "measure")`][policy_effect]
#' * Where do cases come from? [`spread_sources(panel)`][spread_sources]
#' * How large will the wave be? [fit_diffusion()], with `family = "negbin"` and
#'   `autocorrelation = TRUE`
#'
#' [epi_report()] writes a web page on a file or a panel, and [thesis_chapter] is an R Markdown
#' template to write your own text in. `vignette("epispread")` shows each of these at work.
#'
#' @section Options:
#' `options(epispread.threads = 4)` sets the number of threads, which does not change any result.
#' The default is 2, or 1 if the environment variable `OMP_NUM_THREADS` is 1. A forked process, as
#' in [parallel::mclapply()], always uses one.
#'
#' @section Conditions:
#' Errors have class `epispread_error`, warnings `epispread_warning` and messages
#' `epispread_message`.
#'
#' @section Stored results:
#' Panels, models and results that you store with [saveRDS()] open in every later release. For that
#' purpose they have the attribute `format_version`, which is 1. Plain tables, such as those of
#' [tidy()] and [anova()], do not need it.
#'
#' @useDynLib epispread, .registration = TRUE, .fixes = "C_"
#' @importFrom rlang %||% .data caller_arg caller_env
#' @importFrom tools R_user_dir
#' @importFrom stats coef fitted logLik nobs predict residuals vcov
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom generics forecast
#' @export
generics::forecast

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
