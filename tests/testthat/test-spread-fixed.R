panel <- covariate_panel(5)[-(1:9), ]
data <- loop_design(panel, rate = TRUE)
model <- spread_model(~1, ~1, ~ area + weekend + rain, pooling = "fixed", scale = "rate")
fit <- fit_spread(panel, model)
reference <- lm(y ~ region + within + between + area + weekend + rain, data)
slopes <- c("within", "between", "weekend", "rain")

test_that("absorbed effects give the estimates of dummies", {
  expect_same_fit(fit, reference, names(coef(fit)))
  expect_true(is.na(coef(fit)[["area"]]))
  own <- summary(update(reference, . ~ . - 1))$coefficients[1:5, 1:2]
  expect_same(as.matrix(region_effects(fit)[-1]), own)
  expect_same(confint(fit, slopes, 0.9), confint(reference, slopes, 0.9))
})

test_that("summaries, tests and predictions equal those of dummies", {
  methods <- list(
    anova, logLik, BIC, residuals, sigma, df.residual, extractAIC, drop1,
    function(x) summary(x)[c("sigma", "r.squared", "adj.r.squared", "fstatistic")],
    function(x) anova(update(x, . ~ . - rain), x)
  )
  for (method in methods) expect_same(method(fit), method(reference))
  expected <- suppressWarnings(predict(reference, data, TRUE, interval = "prediction"))
  expect_same(predict(fit, panel, TRUE, "prediction"), expected)
  expect_output(print(summary(fit)), "Within R-squared")
  expect_refusal(predict(fit, transform(data, region = "X")), "no effect for X")
})

test_that("influence measures equal those of dummies, or stop", {
  for (method in list(hatvalues, rstandard, rstudent, cooks.distance)) {
    expect_same(method(fit), method(reference))
  }
  expect_same(dfbetas(fit), dfbetas(reference)[, slopes])
  expect_same(dfbeta(fit), dfbeta(reference)[, slopes])
  expect_error(influence.measures(fit), "qr")
  withr::local_pdf(NULL)
  expect_no_error(plot(fit))
})

test_that("robust covariances and lmtest count the region effects", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("lmtest")
  clustered <- function(x) sandwich::vcovCL(x, cluster = ~region, type = "HC1")
  methods <- list(sandwich::vcovHC, function(x) sandwich::vcovHC(x, "HC1"), sandwich::NeweyWest)
  for (method in c(methods, clustered)) {
    expect_same(method(fit)[slopes, slopes] / method(reference)[slopes, slopes], matrix(1, 4, 4))
  }
  expect_same(vcov(fit, FALSE, cluster = TRUE), clustered(reference)[slopes, slopes])
  expect_same(
    lmtest::coeftest(fit, clustered)[slopes, ], lmtest::coeftest(reference, clustered)[slopes, ]
  )
  expect_same(lmtest::bptest(fit)$statistic, lmtest::bptest(reference)$statistic)
  expect_refusal(sandwich::vcovBS(fit), "vcovCL")
})
