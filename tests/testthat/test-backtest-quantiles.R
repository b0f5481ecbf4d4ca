test_that("a backtest keeps the quantiles whose pinball loss is its score", {
  scores <- two_origins()[c(9, 2, 20), ]
  long <- tidy(scores)
  loss <- with(long, 2 * ((observed < predicted) - quantile_level) * (predicted - observed))
  expect_equal(colMeans(matrix(loss, ncol = 3)), scores$wis)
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
