target_columns <- c("model", "origin", "region", "date")

#' Every quantile of a backtest
#'
#' `tidy()` gives the forecasts in the long layout of the scoringutils package. That package's
#' `as_forecast_quantile()` also takes a backtest directly, and its weighted interval score equals
#' the backtest's `wis`.
#'
#' @param x A result of [backtest()] (data frame), or some of its rows.
#' @param ... Not used.
#' @return A data frame of `model`, `origin`, `region`, `date`, `horizon`, `observed`,
#'   `quantile_level` and `predicted`, without the forecasts that failed. A backtest that was stored
#'   by version 0.1.1 or earlier has only the median and the limits of the 90% interval.
#' @examples
#' head(tidy(backtest(simulate_panel(seed = 1), origins = "2020-04-12")))
#' @export
tidy.epi_backtest <- function(x, ...) {
  warn_unused(...)
  check_frame(x, c(target_columns, "horizon", "observed", "conf.low", "predicted", "conf.high"))
  kept <- attr(x, "quantiles") %||% c(
    as.list(x)[target_columns],
    list(levels = c(0.05, 0.5, 0.95), values = cbind(x$conf.low, x$predicted, x$conf.high))
  )
  key <- function(x) do.call(paste, lapply(as.list(x)[target_columns], unclass))
  rows <- match(key(x), key(kept))
  if (anyNA(rows)) {
    abort_epi(c(
      "This backtest has rows of another backtest, or renamed ones, whose quantiles are unknown.",
      i = "Call {.fn tidy} on each backtest before you join or rename them."
    ))
  }
  targets <- as.list(x)[c(target_columns, "horizon", "observed")]
  long <- take_rows(targets, rep(seq_along(rows), each = length(kept$levels)))
  long$quantile_level <- rep(kept$levels, length(rows))
  long$predicted <- c(t(kept$values[rows, , drop = FALSE]))
  take_rows(long, !is.na(long$predicted))
}

# A backtest as a quantile forecast of scoringutils.
#' @rawNamespace S3method(scoringutils::as_forecast_quantile, epi_backtest, to_scoringutils)
to_scoringutils <- function(data, ...) {
  scoringutils::as_forecast_quantile(tidy(data), ...)
}
