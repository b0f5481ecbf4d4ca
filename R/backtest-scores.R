# The columns of scores for a matrix of targets by levels, which is `NULL` if the model failed. The
# weighted interval score is twice the mean quantile loss (Bracher et al. 2021).
score_quantiles <- function(predicted, observed, quantiles) {
  predicted <- predicted %||% matrix(NA_real_, length(observed), length(quantiles))
  at <- function(level) predicted[, match(level, quantiles)]
  covers <- function(low, high) ifelse(is.na(low + high), NA, low <= observed & observed <= high)
  error <- observed - predicted
  wis <- 2 * rowMeans(error * (by_column(quantiles, length(observed)) - (error < 0)))
  abs_error <- abs(observed - at(0.5))
  point <- rowSums(!is.na(predicted)) == 1L
  wis[point] <- abs_error[point]
  list(
    predicted = at(0.5), conf.low = at(0.05), conf.high = at(0.95), abs_error = abs_error,
    wis = wis, covered_50 = covers(at(0.25), at(0.75)), covered_90 = covers(at(0.05), at(0.95))
  )
}

score_columns <- c("abs_error", "wis", "covered_50", "covered_90", "naive_error", "naive_wis")

#' Summarise a backtest
#'
#' Averages each model's scores over its targets, to show which model forecast best and how often
#' its intervals covered the observed count. A target is one region and date, forecast from one
#' origin.
#'
#' Errors are in counts, so large regions and the peaks of waves weigh most; `by = "region"` or
#' `by = "origin"` shows whether a model is better throughout. A model is scored on the targets that
#' it forecast, and its relative scores are divided by the naive rule's on those same targets. If
#' the models differ in the number `missing`, compare their relative scores and not `mae` or `wis`.
#'
#' @param object A result of [backtest()] (data frame), or some of its rows.
#' @param by Character vector: any of `"region"`, `"horizon"` and `"origin"`, to split each model's
#'   scores by.
#' @param ... Must be empty.
#' @return A data frame of `model`, the `by` columns, the numbers of targets scored (`n`) and
#'   `missing`, the mean absolute error `mae`, the mean weighted interval score `wis`,
#'   `relative_mae` and `relative_wis` (below 1 is better than the naive rule), and `coverage_50`
#'   and `coverage_90`, the shares of observed counts within the 50% and 90% intervals.
#' @examples
#' scores <- backtest(simulate_panel(seed = 1), origins = c("2020-04-12", "2020-04-26"))
#' summary(scores, by = "region")
#' @export
summary.epi_backtest <- function(object, by = "model", ...) {
  check_no_dots(...)
  if (!is.null(by)) check_among(by, c("model", "region", "horizon", "origin"), empty = TRUE)
  by <- union("model", by)
  check_frame(object, c(by, score_columns))
  keys <- as.list(object)[by]
  keys$model <- match(keys$model, unique(keys$model))
  group <- data.table::frankv(keys, ties.method = "dense")
  total <- function(x) as.vector(rowsum(as.double(x), group, na.rm = TRUE))
  ratio <- function(x, y = 1) {
    both <- is.finite(x) & is.finite(y)
    below <- total(ifelse(both, y, 0))
    ifelse(below > 0, total(ifelse(both, x, 0)) / below, NA_real_)
  }
  scored <- !is.na(object$abs_error)
  groups <- take_rows(as.list(object)[by], match(seq_len(max(group)), group))
  means <- list(
    n = as.integer(total(scored)), missing = as.integer(total(!scored)),
    mae = ratio(object$abs_error), relative_mae = ratio(object$abs_error, object$naive_error),
    wis = ratio(object$wis), relative_wis = ratio(object$wis, object$naive_wis),
    coverage_50 = ratio(object$covered_50), coverage_90 = ratio(object$covered_90)
  )
  new_result(new_frame(c(groups, means)))
}
