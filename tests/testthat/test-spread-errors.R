test_that("summary, tidy, confint and vcov all honour the kind of errors", {
  fit <- fit_spread(covariate_panel(6), spread_model(pooling = "pooled"))
  errors <- unname(sqrt(diag(vcov(fit, cluster = TRUE))))
  expect_false(isTRUE(all.equal(errors, tidy(fit)$std.error)))
  expect_same(coef(summary(fit, cluster = TRUE))[, 2], errors)
  expect_same(tidy(fit, vcov = "cluster")$std.error, errors)
  expect_same(confint(fit, cluster = TRUE)[, 2], coef(fit) + qt(0.975, 5) * errors)
  expect_output(print(summary(fit, cluster = TRUE)), "clustered by region")
  fits <- fit_spread(covariate_panel(2))
  expect_same(
    confint(fits, "within", vcov = "HC3")$conf.low[2], confint(fits$R2, vcov = "HC3")[2, 1]
  )
})

test_that("a summary says when the residuals contradict its errors, and only then", {
  noisy <- fit_spread(overdispersed(1), spread_model(susceptible = 1))$R1
  expect_output(print(summary(noisy)), "grow with the fitted values")
  withr::local_seed(1)
  steady <- one_region(round(100 + arima.sim(list(ar = 0.5), 200, sd = 5)))
  expect_null(summary(fit_spread(steady, plain_model(pooling = "none"))$A)$notes)
})

test_that("only a count fit's multipliers are exponentiated", {
  fit <- fit_spread(policy_panel(1), plain_model(~order, family = "negbin"))
  expect_same(tidy(fit, exponentiate = TRUE)$estimate, c(coef(fit)[1:2], exp(coef(fit)[3])))
})

test_that("a summary names the errors that suit what the residuals do", {
  withr::local_seed(1)
  panel <- policy_panel(1, regions = 6, days = 200)
  notes <- function(noise, pooling = "pooled") {
    panel$cases <- 100 + c(noise)
    fit <- fit_spread(panel, plain_model(NULL, controls = ~weekend, pooling = pooling))
    summary(if (pooling == "none") fit$R01 else fit)$notes
  }
  persistent <- replicate(6, arima.sim(list(ar = 0.35), 200))
  expect_match(notes(persistent)[1], "residuals are correlated over time, so.*\"driscoll-kraay\"")
  expect_match(notes(persistent, "none")[1], "residuals are correlated over time, so.*\"HAC\"")
  expect_match(notes(persistent)[2], "bias the coefficient of a lagged count")
  common <- rnorm(1200) + 0.6 * rnorm(200)
  expect_match(notes(common), "residuals are correlated between regions, so")
  expect_null(notes(replicate(6, arima.sim(list(ar = 0.12), 200))))
})

test_that("a robust summary has that covariance throughout, and no F test", {
  fit <- fit_spread(covariate_panel(2))$R1
  robust <- summary(fit, vcov = "HC3", correlation = TRUE)
  expect_equal(vcov(robust), vcov(fit, vcov = "HC3"))
  expect_equal(robust$correlation, cov2cor(vcov(fit, vcov = "HC3")))
  expect_null(robust$fstatistic)
})
