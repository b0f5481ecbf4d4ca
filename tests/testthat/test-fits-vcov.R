test_that("every kind of error equals sandwich's", {
  skip_if_not_installed("sandwich")
  panel <- covariate_panel(5)
  fit <- fit_spread(panel, spread_model(between = ~1))$R2
  expect_same(vcov(fit, vcov = "HC3"), sandwich::vcovHC(fit))
  expect_same(vcov(fit, vcov = "HAC"), sandwich::NeweyWest(fit, 2, prewhite = FALSE, adjust = TRUE))
  case <- fixed_case()
  data <- case$data[!is.na(case$data$within), ]
  slopes <- function(x) x[case$slopes, case$slopes]
  ours <- function(kind) slopes(vcov(case$fit, vcov = kind))
  reference <- lm(y ~ region + within + between + weekend + rain, data)
  expect_same(ours("HC3"), slopes(sandwich::vcovHC(reference)))
  expect_same(ours("cluster"), slopes(sandwich::vcovCL(reference, data$region, type = "HC1")))
  expect_same(ours("driscoll-kraay"), slopes(sandwich::vcovPL(reference, data$region, data$date)))
})

test_that("two-stage and count fits equal sandwich too", {
  skip_if_not_installed("sandwich")
  fit <- fit_spread(covariate_panel(), spread_model(instruments = ~ rain + heat))$R1
  expect_same(vcov(fit, vcov = "HC3"), sandwich::vcovHC(fit))
  fit <- fit_spread(policy_panel(1), plain_model(~order, family = "negbin"))
  expect_same(vcov(fit, cluster = TRUE), sandwich::vcovCL(fit, cluster = ~region))
})

test_that("HC3-df counts the rows that carry an estimate", {
  # The mean of n values of +1 and -1 has n equal terms in its variance, and n - 1 residual df.
  level <- function(x) fit_errors(lm(x ~ 1), "HC3-df")$df
  expect_equal(level(rep(c(-1, 1), 10)), 19)
  expect_equal(level(c(-1, 1, -1, 1, numeric(16))), 4)
})

test_that("a function or matrix is used, and anything else is refused", {
  fit <- fit_spread(covariate_panel())$R1
  expect_equal(tidy(fit, vcov = function(x) 4 * vcov(x))$std.error, 2 * tidy(fit)$std.error)
  expect_equal(tidy(fit, vcov = vcov(fit)[3:1, 3:1]), tidy(fit))
  expect_refusal(tidy(fit, vcov = diag(2)), "covariance matrix of")
  expect_refusal(tidy(fit, vcov = "HC9"), "one of")
  expect_refusal(tidy(fit, cluster = TRUE), "at least two regions")
  expect_refusal(tidy(fit, vcov = "HC3", cluster = TRUE), "not both")
  expect_refusal(tidy(fit_diffusion(cumsum(dpois(1:30, 12)), "logistic"), vcov = "HAC"), "negbin")
})
