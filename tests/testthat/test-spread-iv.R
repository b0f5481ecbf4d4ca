panel <- covariate_panel(5)
data <- loop_design(panel)
fit_iv <- function(pooling, ...) {
  model <- spread_model(~1, ~1, pooling = pooling, instruments = ~ rain + heat + tests, ...)
  fit_spread(panel, model)
}

test_that("two-stage fits equal ivreg, by region, pooled and with fixed effects", {
  skip_if_not_installed("AER")
  plain <- y ~ within + between + weekend | rain + heat + tests + weekend
  dummies <- y ~ within + between + weekend + region | rain + heat + tests + weekend + region
  pairs <- list(
    list(fit_iv("none")$R2, AER::ivreg(plain, data = data[data$region == "R2", ])),
    list(fit_iv("pooled"), AER::ivreg(plain, data = data)),
    list(fit_iv("fixed"), AER::ivreg(dummies, data = data))
  )
  for (pair in pairs) {
    fit <- pair[[1]]
    reference <- pair[[2]]
    terms <- names(coef(fit))
    expect_same_fit(fit, reference, terms)
    expected <- summary(reference, diagnostics = TRUE)
    expect_same(as.matrix(first_stage(fit)[c(3, 4, 2, 5)]), expected$diagnostics[1:2, ])
    expect_same(summary(fit)$fstatistic, expected$waldtest[c(1, 3, 4)])
    expect_same(glance(fit)$adj.r.squared, expected$adj.r.squared)
    for (method in list(residuals, predict, hatvalues)) expect_same(method(fit), method(reference))
    robust <- list(
      sandwich::vcovHC, function(x) sandwich::NeweyWest(x, 3, prewhite = FALSE),
      function(x) sandwich::vcovCL(x, cluster = seq_len(nobs(x)) %% 9, type = "HC1")
    )
    for (method in robust) {
      expect_same(method(fit)[terms, terms], method(reference)[terms, terms], 1e-7)
    }
  }
})

test_that("a constant control is aliased, and the rest stays", {
  fit <- fit_iv("fixed", controls = ~ area + weekend)
  expect_equal(coef(fit)[-3], coef(fit_iv("fixed")))
  expect_true(is.na(coef(fit)[["area"]]))
})

test_that("what needs a likelihood or least squares refuses", {
  fit <- fit_iv("pooled")
  for (method in list(logLik, AIC, anova, plot, rstandard, cooks.distance, dfbetas, influence)) {
    expect_refusal(method(fit), "two-stage")
  }
  expect_refusal(select_spread(panel, fit$source$model), "likelihood")
  expect_refusal(fit_spread(panel, spread_model(~1, ~1, instruments = ~rain)), "1 for 2")
  expect_refusal(fit_spread(panel, spread_model(instruments = ~area)), "do not identify")
})
