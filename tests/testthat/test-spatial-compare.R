test_that("the Hausman statistics are those of splm::sphtest() 1.6-5", {
  test <- function(...) {
    spatial_hausman(
      produc_call(fit_spatial, ...), produc_call(fit_spatial, effects = "fixed", ...), "splm"
    )
  }
  error <- suppressWarnings(test())
  expect_equal(c(error$statistic, error$parameter), c(chisq = 30.601, df = 4), tolerance = 1e-4)
  expect_match(error$method, "not positive definite")
  expect_warning(lag <- test(lag = TRUE, error = FALSE), "negative")
  expect_equal(lag$statistic, c(chisq = 83.079), tolerance = 1e-4)
})

test_that("the Hausman test needs one model under both effects", {
  case <- spatial_case(1)
  random <- fit_spatial(y ~ x, case$data, case$w)
  fixed <- update(random, effects = "fixed")
  suppressWarnings(expect_equal(spatial_hausman(random, fixed), spatial_hausman(fixed, random)))
  expect_refusal(spatial_hausman(random, random), "One fit must have fixed")
  expect_refusal(spatial_hausman(random, update(fixed, lag = TRUE)), "same regressors")
  expect_refusal(spatial_hausman(random, update(fixed, weights = t(case$w))), "same regions")
  expect_refusal(spatial_hausman(random), "y")
})

test_that("anova() gives likelihood ratios, halving the p-value on a boundary", {
  case <- spatial_case(2)
  full <- fit_spatial(y ~ x, case$data, case$w, lag = TRUE)
  pooled <- update(full, effects = "pooled")
  small <- update(full, lag = FALSE, error = FALSE)
  table <- anova(pooled, full, small)
  ratio <- 2 * (c(logLik(full)) - c(logLik(pooled), logLik(small)))
  expect_equal(table$Chisq, c(NA, ratio))
  expect_equal(table[["Pr(>Chisq)"]][-1], pchisq(ratio, 1:2, lower.tail = FALSE) / 2:1)
  expect_refusal(anova(full, update(full, effects = "fixed")), "not nested")
  expect_refusal(anova(full, update(full, . ~ . + lag(x))), "same dates")
  expect_refusal(anova(full, 1), "fit_spatial")
})

test_that("anova() of one fit tests whole terms", {
  case <- spatial_case(3, periods = 14)
  fit <- fit_spatial(y ~ x + weekday, case$data, case$w)
  table <- anova(fit)
  expect_equal(rownames(table), c("x", "weekday", "lambda"))
  expect_equal(table$Df, c(1, 6, 1))
  expect_equal(table[["Pr(>Chisq)"]][c(1, 3)], tidy(fit)$p.value[c(2, 9)])
})
