panel <- covariate_panel()
data <- loop_design(panel)
early <- panel$date < "2020-04-10"
model <- spread_model(between = ~1, controls = ~ weekday + poly(rain, 2) + week)

test_that("a later panel is predicted as lm predicts it, in the order given", {
  fits <- fit_spread(panel[early, ], model)
  own <- data$region == "R3"
  reference <- lm(y ~ within + between + weekday + poly(rain, 2) + week, data[early & own, ])
  expected <- predict(reference, data[own, ], interval = "prediction")
  expect_same(predict(fits$R3, panel, interval = "prediction"), expected)
  expect_same(predict(fits$R3, panel[rev(seq_len(nrow(panel))), ]), rev(expected[, "fit"]))
  stacked <- predict(fits, panel, interval = "prediction")
  expect_named(stacked, c("region", "date", "fit", "lwr", "upr"))
  expect_same(stacked$upr[stacked$region == "R3"], expected[, "upr"])
  expect_same(predict(fits)$fit, unlist(lapply(fits, fitted)))
})

test_that("regressors can be given directly", {
  fit <- fit_spread(panel, spread_model(controls = ~weekday))$R1
  b <- coef(fit)
  expect_same(predict(fit, data.frame(within = 10, weekday = "Sat")), b[1] + 10 * b[2] + b[7])
  expect_same(predict(fit, model.frame(fit)), fitted(fit))
  expect_refusal(predict(fit, data.frame(weekday = "Sat")), "within")
  expect_refusal(predict(fit, panel[panel$region == "R2", ]), "no rows of R1")
})

test_that("a count model predicts from given regressors, with its baseline, offset and decay", {
  panel <- run_panel()
  fit <- fit_spread(panel, plain_model(
    between = ~ decay(km), pairs = run_pairs_table, family = "negbin", controls = ~rain,
    baseline = ~ order + offset(log(population)), random = "within"
  ))
  b <- coef(fit)
  given <- data.frame(within = 50, between = 20, rain = 1, order = 1, population = 1e4)
  given$region <- "R3"
  baseline <- 1e4 * b[[1]] * exp(b[["baseline:order"]])
  own <- 50 * b[["within"]] * exp(region_effects(fit)$estimate[3])
  expect_same(predict(fit, given), exp(b[["rain"]]) * (baseline + own + 20 * b[["between"]]))
  expect_refusal(predict(fit, given, se.fit = TRUE), "no standard errors")
  expect_refusal(predict(fit, given, interval = "conf"), "no standard errors")
  expect_refusal(predict(fit, transform(given, within = "a")), "not coded as in the fit")
})

test_that("date effects predict their own dates alone, and need no region if pooled", {
  fit <- fit_spread(panel, plain_model(date_effects = TRUE))
  given <- data.frame(within = fit$model$within[1], date = panel$date[2:1])
  expect_same(predict(fit, given), c(fitted(fit)[1], NA))
})

test_that("fits by region stack their standard errors, and a region's fit runs on its own", {
  fits <- fit_spread(panel)
  stacked <- predict(fits, se.fit = TRUE)
  expect_same(stacked$se.fit[stacked$region == "R2"], predict(fits$R2, se.fit = TRUE)$se.fit)
  expect_equal(medians(forecast(fits$R2, 3)), medians(forecast(fits, 3))[4:6])
  fixed <- fit_spread(panel, spread_model(pooling = "fixed"))
  expected <- predict(lm(y ~ region + within + weekend, data), interval = "confidence", level = 0.8)
  expect_same(predict(fixed, interval = "confidence", level = 0.8), expected)
})

test_that("a fit without intervals of predictions names a function that has intervals", {
  panel <- simulate_panel(seed = 1)
  interval_of <- function(...) {
    predict(fit_spread(panel, spread_model(pooling = "pooled", ...)), interval = "prediction")
  }
  expect_refusal(interval_of(family = "negbin"), "forecast")
  expect_refusal(interval_of(date_effects = TRUE), "confint")
})
