test_that("the summary has nls's table and the logistic's known peak", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic", time = as.Date("2020-03-01") + 0:59)
  expect_equal(coef(summary(fit)), coef(summary(logistic_nls(y))), tolerance = 1e-5)
  measures <- glance(fit)
  expect_equal(measures$peak_time, ceiling(coef(fit)[["lambda"]]))
  expect_equal(measures$peak_date, as.Date("2020-02-29") + measures$peak_time)
  expect_equal(measures$share_reached, min(y[60] / coef(fit)[["m"]], 1))
  expect_equal(tidy(fit, conf.int = TRUE)$conf.low, unname(confint(fit)[, 1]))
  expect_output(print(fit), "60 observations from 2020-03-01 to 2020-04-29")
})

test_that("the measures are those of the paper's Table 2", {
  measures <- glance(fit_diffusion(subset(five_regions(), region == "TOS"), "logistic"))
  expect_equal(measures$r.squared, 0.996129, tolerance = 1e-6)
  expect_equal(measures$bic_rss, 757.0439, tolerance = 1e-6)
  expect_equal(measures$rho2, 0.702671, tolerance = 1e-5)
})

test_that("a curve that slows from the start peaks on the first day", {
  expect_equal(glance(fit_diffusion(500 * (1 - exp(-0.1 * 1:30)), "bass"))$peak_time, 1)
})
