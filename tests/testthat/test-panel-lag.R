test_that("lag() in a formula goes by date within the region", {
  panel <- covariate_panel(3, 20)[-25, ]
  fit <- quietly(fit_spread(panel, spread_model(controls = ~ lag(rain, 4), pooling = "pooled")))
  rows <- augment(fit)
  earlier <- match(paste(rows$region, rows$date - 4), paste(panel$region, panel$date))
  expect_equal(rows[["lag(rain, 4)"]], panel$rain[earlier])
})

test_that("several lags are the single ones, in spread and spatial formulas alike", {
  panel <- covariate_panel(3, 30)
  pooled <- function(controls) {
    fit_spread(panel, spread_model(NULL, controls = controls, lag = 2, pooling = "pooled"))
  }
  several <- pooled(~ lag(rain, 1:2))
  expect_same(coef(several), coef(pooled(~ lag(rain) + lag(rain, 2))))
  expect_same(stats::na.omit(predict(several, panel)), fitted(several))
  expect_equal(coef(update(several)), coef(several))
  chain <- spatial_weights(data.frame(from = c("R1", "R2"), to = c("R2", "R3")), symmetric = TRUE)
  spatial <- fit_spatial(cases ~ lag(rain, 1:2), panel, chain, effects = "pooled", error = FALSE)
  expect_equal(coef(spatial), coef(several))
})

test_that("a lag never reaches another region or jumps a gap", {
  withr::local_seed(1)
  for (trial in 1:20) {
    rows <- expand.grid(region = letters[1:3], time = 7 * 1:9)[sample(27, 20), ]
    k <- sample(0:10, 1)
    earlier <- match(paste(rows$region, rows$time - 7 * k), paste(rows$region, rows$time))
    expect_equal(formula_lag(c(rows, period = 7))(1:20, k), earlier)
  }
  expect_refusal(formula_lag(c(rows, period = 7))(1:3), "each row")
})

test_that("more lags than any panel can serve are refused at once", {
  model <- spread_model(controls = ~ lag(rain, 1:1e6))
  expect_refusal(fit_spread(covariate_panel(2, 30), model), "1,000,000 lags.*30 dates")
})

test_that("lags run from 0, are whole, and are single for text", {
  lag <- formula_lag(panel_clock(regions_table(A = 1:2, B = 1:2)))
  expect_equal(lag(1:4, 0:1), cbind(`0` = 1:4, `1` = c(NA, 1, NA, 3)))
  expect_equal(lag(letters[1:4]), c(NA, "a", NA, "c"))
  expect_signal(lag(letters[1:4], 0:1), "a whole number (at least 0)")
  weekly <- formula_lag(list(region = c("A", "A"), time = c(7, 14), period = 7))
  expect_signal(weekly(1:2, 0:2000), "2,001 lags, but there are 2 dates")
  expect_signal(check_plain_lags(~ dplyr::lag(x), "controls", NULL), "Another package's lag")
  expect_false(signals(check_plain_lags(~ base::log(lag(x)), "controls", NULL)))
})
