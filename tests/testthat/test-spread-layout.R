test_that("every kind of fit has one layout of its roles and effects", {
  panel <- policy_panel(1, regions = 4)
  options <- expand.grid(family = c("gaussian", "negbin"), dated = c(FALSE, TRUE))
  for (i in seq_len(nrow(options))) {
    fit <- fit_spread(panel, plain_model(
      pooling = "fixed", family = as.character(options$family[i]), date_effects = options$dated[i]
    ))
    expect_length(fit$role, length(coef(fit)))
    expect_equal(dimnames(fit$groups$values), list(unique(panel$region), "intercept"))
    expect_equal(fit$groups$dates, if (options$dated[i]) panel$date[2:50])
    expect_length(fit$groups$date_values, 49 * options$dated[i])
  }
})

test_that("a least-squares fit that was stored without roles or groups is read as having them", {
  fit <- fixed_case()$fit
  stored <- structure(fit[setdiff(names(fit), c("role", "groups"))], class = class(fit))
  expect_equal(fit_roles(stored), c("within", "additive", rep("intercept", 3)))
  expect_equal(region_effects(stored), region_effects(fit))
  expect_equal(quietly(forecast(stored, 3)), quietly(forecast(fit, 3)))
  expect_equal(predict(stored), fitted(fit))
})

test_that("a count fit of release 0.1 has its regions' baselines among its coefficients", {
  fit <- fit_spread(policy_panel(1, regions = 3), plain_model(family = "negbin", pooling = "fixed"))
  stored <- fit
  stored$cov.unscaled <- vcov(fit)
  stored$groups <- NULL
  expect_equal(region_effects(stored), region_effects(fit))
  expect_equal(predict(stored), fitted(fit))
  expect_equal(vcov(stored, cluster = TRUE), vcov(fit, cluster = TRUE))
})
