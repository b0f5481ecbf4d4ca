test_that("a covariate acts as tests do", {
  model <- diffusion_model("bass", covariates = "swabs")
  named <- fit_diffusion(skewed_wave(), model, covariates = data.frame(swabs = wave_tests()))
  tested <- fit_diffusion(skewed_wave(), diffusion_model("bass", "tests"), tests = wave_tests())
  expect_equal(unname(coef(named)), unname(coef(tested)))
})

test_that("times give the step and period, and must rise within their limits", {
  clock <- function(time) series_clock(time, length(time), NULL)[c("time", "step", "period")]
  expect_equal(clock(c(0, 2, 8)), list(time = c(0, 2, 8), step = 2, period = 2))
  weeks <- as.Date("2020-03-01") + c(0, 7, 21)
  expect_equal(clock(weeks), list(time = c(1, 2, 4), step = 1, period = 7))
  expect_equal(clock(5)$step, 1)
  expect_equal(clock(c(0, 1e-6, 1e12))$step, 1e-6)
  for (time in list(c(-0.1, 1), c(0, 9e-7), c(0, 1.1e12))) expect_refusal(clock(time), "increasing")
  for (time in list(c(1, NA), c(FALSE, TRUE))) expect_refusal(clock(time), "number or date")
  column <- vector_series(matrix(1:3), NULL, NULL, NULL)
  expect_equal(column[c("y", "period")], list(y = 1:3, period = 1))
  expect_refusal(vector_series(diag(2), NULL, NULL, NULL), "numeric vector")
})

test_that("a covariate needs a value for each period, and must vary after the first", {
  usable <- function(x, time = 1:4) {
    usable_covariates(list(y = 1:4, time = time, step = 1, covariates = list(x = x)), "x", NULL)$x
  }
  expect_equal(usable(c(NA, 1, 2, 6), c(1, 2, 3, 4.5)), c(3, 1, 2, 6))
  expect_refusal(usable(1:4, c(1, 2, 3, 4.6)), "gaps")
  expect_refusal(usable(1:3), "each of the 4")
  expect_refusal(usable(c(9, 1, 1, 1)), "constant")
  expect_refusal(usable(c(NA, 1, NA, -1e100)), "at time 3, time 4")
})

test_that("one wave of a vector is counted from zero, in cases and in time", {
  y <- c(skewed_wave(), skewed_wave()[60] + skewed_wave(2))
  dates <- as.Date("2020-03-01") + 0:119
  whole <- vector_series(y, dates, list(x = 1:120), NULL)
  first <- series_wave(whole, 1)
  second <- series_wave(whole, 2)
  cut <- length(first$y)
  expect_equal(c(first$y, second$y + y[cut]), y)
  expect_equal(c(first$time, second$time + cut), 1:120)
  expect_equal(c(first$baseline, second$baseline), c(0, y[cut]))
  expect_equal(second$date, dates[second$covariates$x])
  expect_equal(fit_diffusion(y, "logistic", wave = 2)$series$y, second$y)
})
