lasting_wave <- function(seed, regions = 1, days = 60) {
  means <- diff(c(0, 20000 * plogis(seq_len(days), 30, 6)))
  counts_panel(with_seed(seed, lasting_counts(matrix(means, days, regions))))
}

test_that("autocorrelation keeps the estimates, and gives the sandwich covariance", {
  plain <- quietly(logistic_counts(lasting_wave(1), weekday = FALSE))
  fit <- quietly(logistic_counts(lasting_wave(1), weekday = FALSE, autocorrelation = TRUE))
  expect_identical(coef(fit), coef(plain))
  expect_identical(logLik(fit), logLik(plain))
  counts <- fit$counts$cases
  slopes <- numeric_jacobian(function(b) diff(c(0, b[1] * plogis(1:60, b[2], b[3]))), coef(fit))
  weighted <- slopes / (counts$mean + counts$mean^2 / fit$theta)
  noise <- diag(counts$mean) + outer(counts$mean, counts$mean) * toeplitz(counts$autocovariance)
  bread <- solve(crossprod(slopes, weighted))
  expected <- bread %*% t(weighted) %*% noise %*% weighted %*% bread
  expect_equal(unname(vcov(fit)), unname(expected), tolerance = 1e-4)
  widening <- sqrt(vcov(fit)[1, 1] / vcov(plain)[1, 1])
  as_far <- confint(plain, "m", level = 2 * pnorm(qnorm(0.975) * widening) - 1)
  expect_equal(c(confint(fit, "m")), c(as_far), tolerance = 1e-3)
  expect_gt(widening, 1.4)
})

test_that("the final size is covered where shocks persist", {
  covered <- function(autocorrelation) {
    fits <- quietly(fit_diffusion(
      lasting_wave(2, 80), "logistic",
      family = "negbin", autocorrelation = autocorrelation
    ))
    limits <- confint(fits, "m", method = "asymptotic")
    mean(limits$conf.low < 20000 & limits$conf.high > 20000)
  }
  expect_gt(covered(TRUE), 0.85)
  expect_lt(covered(FALSE), 0.75)
})

test_that("simulated series have the shocks, and forecasts are wider", {
  plain <- quietly(logistic_counts(lasting_wave(3)))
  fit <- quietly(logistic_counts(lasting_wave(3), autocorrelation = TRUE))
  spread <- function(fit) sd(unlist(simulate(fit, 300, seed = 1)[60, ]))
  expect_gt(spread(fit), 1.4 * spread(plain))
  width <- function(fit) {
    totals <- forecast(fit, 14, c(0.05, 0.95), type = "cumulative", replicates = 20)
    diff(tail(totals$predicted, 2))
  }
  expect_gt(width(fit), width(plain))
})

test_that("each of SIRD's series has its own shocks", {
  fit <- quietly(fit_sird(sird_count_panel(), family = "negbin", autocorrelation = TRUE))[[1]]
  plain <- quietly(fit_sird(sird_count_panel(), family = "negbin"))[[1]]
  expect_named(fit$autocorrelation, c("cases", "recovered", "deaths"))
  ratios <- diag(vcov(fit)) / diag(vcov(plain))
  expect_true(all(ratios > 1 - 1e-8 & ratios < 2.5))
})

test_that("a final size is never below the cases seen", {
  cases <- round(diff(c(0, 5000 * plogis(1:70, 25, 4))) + 2)
  cases[25] <- 4000
  panel <- counts_panel(cases)
  fit <- quietly(logistic_counts(panel, autocorrelation = TRUE))
  fit$coefficients[["m"]] <- 0.8 * sum(cases)
  expect_identical(c(glance(fit)$final_size, glance(fit)$share_reached), c(sum(cases), 1))
  size <- subset(tidy(fit, TRUE, natural = TRUE, method = "asymptotic"), term == "final_size")
  expect_identical(c(size$estimate, size$conf.low), rep(sum(cases), 2))
  expect_gt(size$conf.high, sum(cases))
  expect_match(glance(fit)$flags, "short")
})

test_that("a plain fit names the argument, and tests that ignore it warn", {
  panel <- lasting_wave(1)
  expect_output(print(quietly(logistic_counts(panel))), "autocorrelation = TRUE")
  expect_refusal(fit_diffusion(panel, autocorrelation = TRUE), "needs `family = \"negbin\"`")
  fits <- lapply(c("logistic", "richards"), function(model) {
    quietly(fit_diffusion(panel, model, family = "negbin", autocorrelation = TRUE))[[1]]
  })
  expect_output(print(summary(fits[[1]])), "Autocorrelation of the noise: 0[.][3-7]")
  expect_warning(anova(fits[[1]], fits[[2]]), "ignores `autocorrelation`")
})
