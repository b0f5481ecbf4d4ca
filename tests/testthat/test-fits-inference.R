test_that("the table and the limits are those of lm", {
  fit <- lm(mpg ~ wt + qsec, mtcars)
  expect_equal(coefficient_matrix(fit), coef(summary(fit)))
  expect_equal(limits_matrix(wald_table(fit, 0.9), 0.9), confint(fit, level = 0.9))
  expect_same(unlist(likelihood_measures(fit)), c(logLik(fit), AIC(fit), BIC(fit)))
  expect_equal(rss_to_loglik(deviance(fit), 32), c(logLik(fit)))
})

test_that("likelihood ratios are those of lmtest, in either order", {
  skip_if_not_installed("lmtest")
  fits <- lapply(c(mpg ~ wt, mpg ~ wt + qsec + am, mpg ~ wt + qsec), lm, mtcars)
  expect_same(new_frame(likelihood_ratio_tests(fits)), do.call(lmtest::lrtest, fits))
})

test_that("every kind of fit chooses its coefficients alike", {
  results <- every_result()
  for (fit in c(results[c("fixed", "iv", "negbin", "diffusion", "spatial")], results$sird)) {
    all <- quietly(confint(fit))
    last <- nrow(all)
    for (parm in list(last, rownames(all)[last], -seq_len(last - 1), seq_len(last) == last)) {
      expect_equal(quietly(confint(fit, parm)), all[last, , drop = FALSE])
    }
    for (parm in list("absent", 99, NA, list(1))) expect_refusal(confint(fit, parm), "parm")
  }
})

test_that("a curve refuses positions that R would truncate, skip or take from a factor", {
  fit <- every_result()$diffusion
  for (parm in list(1.5, 0:1, -99, factor(names(coef(fit))[2]), character())) {
    expect_refusal(confint(fit, parm), "parm")
  }
  expect_identical(confint(fit, NULL), confint(fit))
})

test_that("a regression's limits for no coefficient are empty, as those of lm", {
  for (fit in every_result()[c("fixed", "spatial")]) expect_equal(nrow(confint(fit, NULL)), 0)
})

test_that("critical values, multipliers and densities are those of base R", {
  fit <- lm(mpg ~ wt, mtcars)
  expect_equal(critical_value(fit, 0.8), qt(0.9, 30))
  table <- wald_table(fit, 0.9)
  ratios <- exponentiated(table, TRUE, c(FALSE, TRUE))
  expect_same(ratios$conf.high, c(table$conf.high[1], exp(confint(fit, level = 0.9)[2, 2])))
  expect_same(exponentiated(table, TRUE)$estimate, exp(coef(fit)))
  expect_equal(ratios$std.error, table$std.error)
  expect_equal(exponentiated(table, FALSE), table)
  expect_equal(limits_matrix(wald_table(fit, 0.9995), 0.9995), confint(fit, level = 0.9995))
  mu <- c(0, 2, 2, 30)
  y <- c(0, 0, 1, 40)
  expect_equal(negbin_density(y, mu, 3), dnbinom(y, 3, mu = mu, log = TRUE))
})

test_that("a variance at 0 halves the p-value, and only rounding makes a ratio 0", {
  test <- function(gain, df = 3, ...) {
    fits <- Map(structure, c(0, gain), df = c(2, df), class = "logLik")
    vapply(likelihood_ratio_tests(fits, ...)[4:5], `[`, 1, 2, USE.NAMES = FALSE)
  }
  expect_equal(test(2, boundary = TRUE), c(4, pnorm(-2)))
  expect_equal(test(0.25), c(0.5, 2 * pnorm(-sqrt(0.5))))
  expect_identical(test(-4e-5), c(0, 1))
  expect_equal(test(-6e-5), c(-1.2e-4, 1))
  expect_equal(test(2, df = 2), c(NA_real_, NA))
})
