two_origins <- function() {
  backtest(counts_panel(wave_counts()), origins = c("2021-04-04", "2021-04-18"), horizon = 3)
}

test_that("a backtest keeps the quantiles whose pinball loss is its score", {
  scores <- two_origins()[c(9, 2, 20), ]
  long <- tidy(scores)
  loss <- with(long, 2 * ((observed < predicted) - quantile_level) * (predicted - observed))
  expect_equal(colMeans(matrix(loss, ncol = 3)), scores$wis)
})

test_that("a forecast is laid out as a hub wants it", {
  panel <- counts_panel(seasonal_counts(1), period = 7)
  frame <- forecast_incidence(panel, 2, c(0.25, 0.5))
  hub <- as_hub(frame, "wk inc flu hosp", max(panel$date) + 7)
  expect_named(hub, c(
    "reference_date", "target", "horizon", "target_end_date", "location", "output_type",
    "output_type_id", "value"
  ))
  expect_equal(hub$target_end_date, hub$reference_date + 7 * hub$horizon)
  expect_equal(list(unique(hub$horizon), hub$value), list(0:1, frame$predicted))
  expect_equal(unique(as_hub(forecast_incidence(panel, 1, paths = 2), "x")$output_type), "sample")
  expect_equal(names(as_hub(two_origins(), "x"))[1], "model_id")
  expect_refusal(as_hub(frame, "x", max(panel$date) + 1), "whole periods")
})

test_that("scoringutils takes a backtest as it is, and gives its scores", {
  skip_if_not_installed("scoringutils", "2.0.0")
  scores <- two_origins()
  peer <- as.data.frame(scoringutils::score(scoringutils::as_forecast_quantile(scores)))
  both <- merge(as.data.frame(scores), peer, by = c("model", "origin", "region", "date"))
  expect_equal(both$wis.x, both$wis.y)
  expect_equal(nrow(both), nrow(scores))
})

test_that("without its quantiles a backtest gives three, and renamed rows are refused", {
  scores <- two_origins()[1, ]
  renamed <- scores
  renamed$model <- "other"
  expect_refusal(tidy(renamed), "renamed")
  attr(scores, "quantiles") <- NULL
  expect_equal(tidy(scores)$quantile_level, c(0.05, 0.5, 0.95))
  expect_equal(tidy(scores)$predicted, c(scores$conf.low, scores$predicted, scores$conf.high))
})

test_that("the reference date is the origin, also of a frame that has lost its period", {
  frame <- small_forecast()
  attr(frame, "period") <- NULL
  hub <- as_hub(frame, "x")
  expect_equal(hub$reference_date, as.Date("2020-03-01") + rep(c(0, 7), each = 6))
  expect_equal(unique(hub$output_type), "quantile")
  expect_equal(hub$output_type_id, frame$quantile_level)
  expect_refusal(as_hub(frame, "x", "2020-03-02"), "whole periods")
})
