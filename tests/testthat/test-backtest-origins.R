test_that("default origins wait until most regions report", {
  panel <- counts_panel(wave_counts(70, c(50, 100, 200)))
  panel <- panel[panel$region == "R01" | panel$date > min(panel$date) + 28, ]
  scores <- backtest(panel, horizon = 7)
  expect_gte(min(scores$origin), min(panel$date) + 42)
  expect_equal(nrow(failures(scores)), 0)
})

test_that("with versions a model sees the counts as they stood, and is scored on the final ones", {
  panel <- counts_panel(matrix(100, 30, 2), period = 7)
  last_seen <- function(panel, horizon, ...) {
    data.frame(region = c("R01", "R02"), horizon = 1, predicted = utils::tail(panel$cases, 1))
  }
  scores <- backtest(
    panel, list(last = last_seen), max(panel$date) - 14, 1,
    versions = late_versions(panel, 0.6)
  )
  expect_equal(c(scores$predicted, scores$observed), c(60, 60, 100, 100))
})
