#' Test whether one model forecasts better than another
#'
#' Tests whether two models of a backtest have the same expected loss (Diebold and Mariano 1995). It
#' takes about 20 origins to detect anything but a large difference.
#'
#' The losses are summed over regions and horizons at each origin, which allows for any correlation
#' among them. Forecasts from neighbouring origins overlap, so the differences in loss are
#' autocorrelated. The standard error allows for that by the equal-weighted cosine estimator of the
#' long-run variance, and the t test has a degree of freedom for each cosine term (Lazarus et al.
#' 2018).
#'
#' @param object A result of [backtest()] (data frame), or some of its rows.
#' @param ... Not used.
#' @param against String: the model that the others are tested against. By default the first.
#' @param metric String: the loss, `"wis"` (the weighted interval score) or `"abs_error"`.
#' @return A data frame of `model`, `against`, the numbers of `origins` and of forecasts (`n`) that
#'   both models have, the `ratio` of their total losses (below 1 favours `model`), the mean
#'   `difference` in loss per forecast with its `std.error`, and the t `statistic`, `df` and
#'   two-sided `p.value`.
#' @references Diebold, F. X. and Mariano, R. S. (1995). Comparing predictive accuracy. *Journal of
#'   Business and Economic Statistics* 13, 253-263.
#'
#'   Lazarus, E., Lewis, D. J., Stock, J. H. and Watson, M. W. (2018). HAR inference:
#'   recommendations for practice. *Journal of Business and Economic Statistics* 36, 541-559.
#' @examples
#' anova(backtest(simulate_panel(days = 150, seed = 1), horizon = 7))
#' @export
anova.epi_backtest <- function(object, ..., against = NULL, metric = c("wis", "abs_error")) {
  warn_unused(...)
  metric <- check_choice(metric)
  check_frame(object, c(target_columns, metric))
  models <- unique(object$model)
  against <- check_choice(against %||% models[1L], models, "against")
  if (length(models) < 2L) abort_epi("The test needs a backtest of two models or more.")
  key <- paste(object$origin, object$region, object$date)
  reference <- object[[metric]][object$model == against][match(key, key[object$model == against])]
  call <- environment()
  tests <- lapply(stats::setNames(nm = setdiff(models, against)), function(model) {
    rows <- which(object$model == model & !is.na(object[[metric]] + reference))
    test <- loss_test(take_rows(object, rows), object[[metric]][rows], reference[rows], call)
    c(list(against = against), test)
  })
  new_result(stack_frames(tests, "model"))
}

# The Diebold-Mariano test of each target's `loss` against the `reference`, summed by origin, with
# the equal-weighted cosine estimate of the long-run variance (Lazarus et al. 2018).
loss_test <- function(targets, loss, reference, call) {
  difference <- c(rowsum(loss - reference, targets$origin))
  n <- length(difference)
  spacing <- stats::median(diff(sort(unique(as.double(targets$origin)))))
  overlap <- ceiling(max(as.double(targets$date - targets$origin), 0) / spacing - 0.05)
  df <- floor(min(n / (overlap + 1), n^(2 / 3)))
  if (!isTRUE(df >= 2)) {
    problem <- "{n} origin{?s} {?is/are} too few for a test at this horizon. Backtest from more."
    abort_epi(problem, call = call)
  }
  waves <- sqrt(2 / n) * difference %*% cospi(outer(seq_len(n) - 0.5, seq_len(df)) / n)
  error <- sqrt(mean(waves^2) / n)
  statistic <- mean(difference) / error
  list(
    origins = n, n = length(loss), ratio = sum(loss) / sum(reference),
    difference = mean(loss - reference),
    std.error = error * n / length(loss), statistic = statistic, df = df,
    p.value = 2 * stats::pt(-abs(statistic), df)
  )
}
