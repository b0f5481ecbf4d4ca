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

test_that("tests have the regions or dates less one as degrees of freedom", {
  fit <- fit_spread(covariate_panel(5), spread_model(pooling = "pooled"))
  df <- function(kind) unique(fit_errors(fit, kind)$df)
  expect_equal(c(df("cluster"), df("driscoll-kraay")), c(4, nobs(fit) / 5 - 1))
  expect_equal(c(df("HAC"), df("HC3")), rep(df.residual(fit), 2))
})

test_that("lags stay within a region, and a row of full leverage adds nothing", {
  robust <- function(kind, ...) {
    rows <- new_row_effects(rbind(c(1, 2, 3, 4), 0), 2, ...)
    .Call(C_r_robust, rows, match(kind, names(error_names)) - 1L)
  }
  # One lag has the weight 1 / 2, and n / df is 2.
  expect_equal(robust("HAC")$covariance[1], 2 * (30 + 2 + 6 + 12))
  apart <- robust("HAC", region = c(1, 1, 2, 2), time = c(1, 2, 1, 2))
  expect_equal(apart$covariance[1], 2 * (30 + 2 + 12))
  hc3 <- robust("HC3-df", hat = c(0.5, 0, 0, 1))
  expect_equal(c(hc3$covariance[1], hc3$df), c(4 + 4 + 9, 17^2 / (16 + 16 + 81), 2))
})

test_that("an unnamed matrix may have rows for aliased terms or not", {
  given <- function(x) diag(given_covariance(x, c(a = 1, b = NA, c = 2), NULL))
  expect_equal(given(diag(c(0, 3))), c(a = 0, b = NA, c = 3))
  expect_equal(given(diag(c(1, NA, 3))), c(a = 1, b = NA, c = 3))
  for (bad in list(diag(c(1, -0.5)), matrix(1, 2, 3), matrix("1", 2, 2), 1)) {
    expect_refusal(given(bad), "covariance matrix of a, c")
  }
  expect_equal(choose_errors("cluster", TRUE), choose_errors("classical", TRUE))
  expect_refusal(choose_errors(matrix("HC9")), "vcov")
  expect_refusal(fit_errors(lm(mpg ~ wt, mtcars, weights = cyl), "HC3"), "There is no")
})

test_that("a correlation must be both significant and large to be noted", {
  correlated <- function(r, n, least) {
    basis <- poly(seq_len(n), 2)
    clearly_correlated(basis[, 1], drop(basis %*% c(r, sqrt(1 - r^2))), least)
  }
  expect_equal(vapply(c(0.25, 0.26), correlated, TRUE, 100, 0.1), c(FALSE, TRUE))
  expect_equal(vapply(c(0.29, 0.31), correlated, TRUE, 100, 0.3), c(FALSE, TRUE))
  expect_null(residual_note(c(a = FALSE), "HAC"))
  expect_match(residual_note(c(a = TRUE, b = FALSE, c = TRUE), "HAC"), "residuals a and c, .*HAC")
})
