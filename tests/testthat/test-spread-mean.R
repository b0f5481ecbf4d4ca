test_that("the mean of a full model is the formula's", {
  panel <- policy_panel(3)
  fit <- fit_spread(panel, plain_model(
    ~order, ~1,
    controls = ~weekend, baseline = ~t, random = c("baseline", "within"),
    family = "negbin"
  ))
  b <- as.list(coef(fit))
  effects <- matrix(region_effects(fit)$estimate, 12)
  # Region 2 on its day 30, a Tuesday; t is 0 on day 1.
  day <- panel[panel$date == panel$date[29], ]
  expected <- b$`(Intercept)` * exp(29 * b$`baseline:t` + effects[2, 1]) +
    b$within * exp(b$`within:order` * day$order[2] + effects[2, 2]) * day$cases[2] +
    b$between * sum(day$cases[-2])
  expect_equal(fitted(fit)[["80"]], expected)
  expect_equal(predict(fit, panel)[[80]], expected)
})
