test_that("simulated rates are recovered, with R0 and the final size", {
  common <- fit_sird(sird_panel())$A
  fit <- fit_sird(sird_panel(), "separate")$A
  terms <- tidy(fit, conf.int = TRUE, conf.level = 0.999, natural = TRUE)
  truth <- c(0.3, 0.07, 0.01, 20000, 40, 3.75)
  expect_true(all(terms$conf.low < truth & truth < terms$conf.high))
  expect_equal(glance(fit)$final_size, predict(fit, 2000))
  errors <- residuals(fit, "compartments")
  expect_equal(c(logLik(fit)), sum(dnorm(errors, sd = rep(sigma(fit), each = 70), log = TRUE)))
  expect_equal(anova(common, fit)$Chisq[2], 2 * c(logLik(fit) - logLik(common)))
  expect_output(print(summary(fit)), "R0 +3.7")
})
