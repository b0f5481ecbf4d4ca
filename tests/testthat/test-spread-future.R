test_that("future covariates come from newdata, or else from each region's last value", {
  panel <- counts_panel(cbind(1:2, 1:2))
  panel$rain <- c(1, 2, 3, NA)
  dates <- max(panel$date) + 1:3
  extend <- function(newdata) {
    quietly(extend_panel(panel, spread_model(~rain), dates, newdata, NULL))$rain
  }
  expect_equal(extend(NULL), c(1, 2, 2, 2, 2, 3, 3, 3, 3, 3))
  given <- data.frame(region = "R02", date = dates[2], rain = 9)
  expect_equal(extend(given), c(1, 2, 2, 2, 2, 3, 3, 3, 9, 9))
  expect_refusal(extend(data.frame(date = dates, snow = 1)), "none of the model's")
})
