test_that("a short panel with a lagged response warns, and is corrected", {
  withr::local_seed(1)
  y <- matrix(0, 41, 300)
  for (t in 2:41) y[t, ] <- 1:300 / 100 + 0.6 * y[t - 1, ] + rnorm(300)
  data <- data.frame(region = rep(1:300, each = 11), date = 1:11, y = c(y[31:41, ]))
  weights <- spatial_weights(data.frame(from = 1:299, to = 2:300), symmetric = TRUE)
  fit <- function(...) fit_spatial(y ~ lag(y), data, weights, effects = "fixed", ...)
  expect_warning(plain <- fit(), class = "epispread_short_panel")
  expect_lt(coef(plain)[[1]], 0.46)
  expect_lt(abs(coef(fit(bias_correction = TRUE))[[1]] - 0.6), 0.06)
  expect_refusal(fit_spatial(y ~ lag(y), data, weights, bias_correction = TRUE), "fixed")
})

test_that("the correction needs four dates, and a covariance that can be inverted", {
  panel <- covariate_panel(6, 4)
  ring <- data.frame(from = paste0("R", 1:6), to = paste0("R", c(2:6, 1)))
  corrected <- function(panel) {
    weights <- spatial_weights(ring, symmetric = TRUE)
    fit_spatial(
      rain ~ heat, panel, weights,
      effects = "fixed", error = FALSE, bias_correction = TRUE
    )
  }
  expect_true(corrected(panel)$corrected)
  expect_refusal(corrected(panel[panel$date > min(panel$date), ]), "4 usable dates, not 3")
  covariance <- rbind(c(4, 2, 1), c(2, 1, 3), c(1, 3, 9))
  expect_null(.Call(C_r_jackknife_carry, covariance, c(TRUE, TRUE, FALSE)))
  expect_null(.Call(C_r_jackknife_carry, covariance, logical(3)))
  expect_equal(.Call(C_r_jackknife_carry, covariance, c(TRUE, FALSE, FALSE)), rbind(c(4, 2, 1) / 4))
})
