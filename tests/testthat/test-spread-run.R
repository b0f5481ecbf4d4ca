test_that("an exact recursion is continued", {
  # y = 10 + y / 2 from 84, whose distance from 20 halves each day.
  cases <- 20 + 64 / 2^(0:7)
  model <- spread_model(controls = NULL, lag = 1, susceptible = 1)
  expect_equal(medians(forecast(fit_spread(counts_panel(cases), model), 3)), 20 + 64 / 2^(8:10))
})

test_that("a covariate that a forecast lacks is named by region and date", {
  panel <- covariate_panel(2, 30)
  fits <- fit_spread(panel, spread_model(controls = ~ ifelse(rain > 1e6, NA, rain)))
  future <- data.frame(date = max(panel$date) + 1:2, rain = c(0, 1e7))
  expect_refusal(quietly(forecast(fits, 2, newdata = future)), "R1 on 2020-04-01, R2 on 2020-04-01")
})
