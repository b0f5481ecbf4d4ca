test_that("estimates, errors and deviance equal glm.nb with the identity link", {
  skip_if_not_installed("MASS")
  model <- spread_model(controls = NULL, susceptible = 1, family = "negbin")
  fit <- fit_spread(overdispersed(2), model)$R1
  reference <- MASS::glm.nb(
    cases ~ within, data.frame(model.frame(fit)),
    link = identity, start = c(1, 1), control = glm.control(1e-12, 100)
  )
  expect_same(summary(fit)$coefficients, summary(reference)$coefficients, 1e-5)
  expect_same(residuals(fit, "deviance"), residuals(reference), 1e-5)
  expect_output(print(summary(fit)), "theta")
})

test_that("Pearson residuals, the deviance and the penalised likelihood are the formulas'", {
  fit <- fit_spread(policy_panel(1), plain_model(family = "negbin", random = "within"))
  y <- fit$model$cases
  mean <- fitted(fit)
  density <- function(mu) sum(dnbinom(y, fit$theta, mu = mu, log = TRUE))
  expect_same(residuals(fit), y - mean)
  expect_same(residuals(fit, "pearson"), (y - mean) / sqrt(mean * (1 + mean / fit$theta)))
  expect_equal(deviance(fit), 2 * (density(y) - density(mean)))
  penalty <- sum(region_effects(fit)$estimate^2) / fit$variances[["within"]] / 2
  expect_equal(c(logLik(fit)), density(mean) - penalty)
  expect_equal(glance(fit)$variance_within, fit$variances[["within"]])
  expect_equal(utils::tail(capture.output(summary(fit)), 2), c(
    sprintf(
      "Negative binomial: theta %s, penalised log-likelihood %s", signif(fit$theta, 4),
      format(c(logLik(fit)), nsmall = 2)
    ),
    sprintf("Variances of random effects: within %s ", signif(fit$variances, 4))
  ))
})

test_that("a summary and a table name the multipliers, what is at zero, and a failed search", {
  panel <- policy_panel(1)
  pairs <- data.frame(from = "R12", to = "R01", near = 1)
  model <- plain_model(~1, ~ 0 + near, controls = ~weekend, pairs = pairs, family = "negbin")
  fit <- fit_spread(panel, model)
  printed <- function(fit) paste(capture.output(summary(fit)), collapse = "\n")
  expect_match(printed(fit), "log-likelihood -[0-9.]+ on 5 df\nLogarithms of multipliers: weekend")
  expect_equal(summary(fit)$at_zero, "between:near")
  expect_match(printed(fit), "without a valid test: between:near")
  expect_false(grepl("converge", printed(fit)))
  expect_equal(table_remarks(fit)$notes, "Logarithms of multipliers: weekend.")
  fit$converged <- FALSE
  expect_match(printed(fit), "did not converge")
  expect_equal(table_remarks(fit)$notes[2], "The fit did not converge.")
})
