test_that("the fan chart pairs levels, widest first, around the median and after the history", {
  plot <- autoplot(small_forecast(quantiles = c(0.05, 0.1, 0.25, 0.5, 0.75, 0.95)), regions = "A")
  drawn <- drawn_layers(plot)
  expect_named(drawn, c("ribbon", "line", "point"))
  expect_equal(drawn$ribbon$ymin, c(11, 21, 13, 23))
  expect_equal(drawn$ribbon$ymax, c(16, 26, 15, 25))
  expect_equal(drawn$ribbon$alpha, c(0.15, 0.15, 0.45, 0.45))
  expect_equal(levels(plot$layers[[1]]$data$interval), c("90%", "50%"))
  expect_equal(drawn$line$y, c(14, 24))
  expect_equal(drawn$line$x, as.double(as.Date("2020-03-01") + c(7, 14)))
  expect_equal(drawn$point$y, 1)
  expect_equal(plot$labels$y, "New cases")
  expect_equal(drawn_regions(autoplot(small_forecast())), c("A", "B"))
  expect_refusal(autoplot(small_forecast(), regions = "Z"), "regions")
})

test_that("one date is drawn as a bar, and levels without a pair as lines", {
  drawn <- drawn_layers(autoplot(small_forecast(horizon = 1)))
  expect_equal(drawn$linerange$ymax, c(13, 26))
  expect_equal(drawn$linerange$linewidth, c(3, 3))
  expect_equal(drawn$point$y, c(12, 24))
  drawn <- drawn_layers(autoplot(small_forecast(quantiles = 0.3), history = 0))
  expect_equal(drawn$line$y, c(11, 21, 22, 42))
  expect_equal(c(nrow(drawn$ribbon), nrow(drawn$point)), c(0, 0))
  expect_equal(nrow(drawn_layers(autoplot(small_forecast(quantiles = c(0.1, 0.9))))$line), 0)
})

test_that("the history is the last 42 periods, unless told otherwise", {
  frame <- forecast_naive(counts_panel(1:130), 2, 0.5, "cases")
  history <- function(...) drawn_layers(autoplot(frame, ...))$point$y
  expect_equal(history(), 89:130)
  expect_equal(history(history = Inf), 11:130)
  for (bad in c(-1, 1.5)) expect_refusal(history(history = bad), "history")
  attr(frame, "history") <- NULL
  expect_named(drawn_layers(autoplot(frame)), c("ribbon", "line"))
})

test_that("what happened is drawn in the forecast's own units", {
  panel <- counts_panel(cbind(1:21, 10 * 1:21), cbind(21:1, 0))
  frame <- data.frame(region = "R01", date = max(panel$date) - c(7, 0))
  crosses <- function(label, period = NULL) outcome_layer(panel, frame, label, period)$data$observed
  expect_equal(crosses(NULL), c(14, 21))
  expect_equal(crosses("New deaths"), c(8, 1))
  expect_equal(crosses("Cumulative cases"), c(105, 231))
  expect_equal(crosses("New cases per 100,000"), c(0.14, 0.21))
  expect_equal(crosses("New cases in a week", 7), c(sum(8:14), sum(15:21)))
  expect_refusal(crosses("Case fatality ratio"), "Only counts")
  frame$region <- "Total"
  expect_equal(crosses("New cases"), 11 * c(14, 21))
  frame$region <- "R03"
  expect_refusal(crosses("New cases"), "none of the forecast's")
  early <- forecast_naive(counts_panel(1:14), 2, 0.5, "cases")
  drawn <- drawn_layers(autoplot(early, observed = panel))$point.1
  expect_equal(c(drawn$y, drawn$shape), c(15, 16, 4, 4))
})

test_that("estimates are drawn, even where there are none", {
  counts <- cbind(wave_counts(30, 100), 0)
  panel <- counts_panel(counts, counts %/% 50)
  expect_equal(drawn_regions(autoplot(case_fatality(panel))), c("R01", "R02"))
  empty <- drawn_layers(autoplot(reproduction_number(panel), regions = "R02"))
  expect_equal(nrow(empty$ribbon), 0)
  expect_true(all(is.na(empty$line$y)))
})
