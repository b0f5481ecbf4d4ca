#' @section Options:
#' `options(epispread.threads = )` sets the number of threads, by default 2, or 1 if the
#' environment variable `OMP_NUM_THREADS` is 1. Results do not depend on it. A forked child, as in
#' [parallel::mclapply()], always uses one.
#'
#' @section Conditions:
#' Errors have class `epispread_error`, warnings `epispread_warning` and messages
#' `epispread_message`.
#'
#' @section Stored results:
#' Panels, models and results carry the attribute `format_version`, now 1; tables in another
#' package's layout, such as those of [tidy()] and [anova()], need none. What [saveRDS()] stored
#' opens in every later release.
#'
#' @keywords internal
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
