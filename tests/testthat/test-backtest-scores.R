test_that("the weighted interval score is that of Bracher et al.", {
  levels <- c(0.05, 0.25, 0.5, 0.75, 0.95)
  predicted <- rbind(c(2, 8, 10, 13, 20), c(2, 8, 10, 13, 20), c(NA, NA, 10, NA, NA))
  scores <- score_quantiles(predicted, c(13, 25, 25), levels)
  # (|y - m| / 2 + sum of alpha / 2 * (width + 2 / alpha * miss)) / (2 + 1 / 2)
  inside <- (3 / 2 + 0.05 * 18 + 0.25 * 5) / 2.5
  above <- (15 / 2 + 0.05 * (18 + 20 * 5) + 0.25 * (5 + 4 * 12)) / 2.5
  expect_equal(scores$wis, c(inside, above, 15))
  expect_equal(scores$covered_50, c(TRUE, FALSE, NA))
})

test_that("a model is compared with the naive rule on the targets that it forecast", {
  panel <- counts_panel(cbind(1:49, 10 * (1:49)))
  one <- function(panel) data.frame(region = "R01", horizon = 1:2, predicted = 42)
  scores <- suppressWarnings(backtest(panel, list(one = one, "naive"), "2021-02-14", 2))
  table <- summary(scores)
  expect_equal(table$model, c("one", "naive"))
  expect_equal(table$mae, c(1.5, 38.5))
  expect_equal(table$relative_mae, c(1.5 / 7, 1))
  expect_equal(table$coverage_90[1], NA_real_)
  expect_equal(summary(scores, c("region", "horizon"))$mae, c(1, 2, NA, NA, 7, 7, 70, 70))
  expect_refusal(summary(scores, "date"), "by")
  expect_refusal(summary(scores[0, ]), "no rows")
  expect_equal(autoplot(scores, "mae")$data$mae, c(1, 2, 38.5, 38.5))
})

test_that("intervals hold their ends, and the summary averages each score", {
  observed <- c(1, 2, 7, 8, 14, 20, 21)
  predicted <- matrix(c(2, 8, 10, 13, 20), 7, 5, byrow = TRUE)
  scores <- score_quantiles(predicted, observed, c(0.05, 0.25, 0.5, 0.75, 0.95))
  expect_equal(scores$covered_90, observed %in% 2:20)
  expect_equal(scores$covered_50, observed == 8)
  expect_equal(c(scores$conf.low[1], scores$conf.high[1]), c(2, 20))
  frame <- data.frame(model = "a", scores, naive_error = 0, naive_wis = c(NA, rep(0.1, 6)))
  means <- summary.epi_backtest(frame)
  expect_equal(c(means$n, means$coverage_50, means$coverage_90), c(7, 1 / 7, 5 / 7))
  expect_equal(c(means$relative_mae, means$relative_wis), c(NA, 10 * mean(scores$wis[-1])))
})
