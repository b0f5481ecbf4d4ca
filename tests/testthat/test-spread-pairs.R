test_that("a decay weighs each source's pairs to a sum of 1", {
  expect_equal(decay_weights(log(c(1, 2, 1, 3)), c(2L, 2L, 1L, 1L), 2), c(0.8, 0.2, 0.9, 0.1))
  pairs <- data.frame(from = c("R1", "R2"), to = c("R2", "R1"), x = c(1, 0))
  model <- spread_model(between = ~ decay(x), pairs = pairs, family = "negbin")
  expect_refusal(fit_spread(covariate_panel(2), model), "R2 to R1")
  expect_refusal(spread_model(between = ~ decay(x):x, pairs = pairs), "term of its own")
})

test_that("spatial weights serve as pairs", {
  panel <- covariate_panel(3)
  weights <- spatial_weights(data.frame(from = c("R1", "R2"), to = c("R2", "R3")), symmetric = TRUE)
  fit <- fit_spread(
    panel, spread_model(between = ~ 0 + weight, pairs = weights, pooling = "pooled")
  )
  data <- loop_design(
    panel,
    between = list(near = function(from, to, date) as.matrix(weights)[to, from])
  )
  expect_same_fit(fit, lm(cases ~ within + near + weekend, data))
})

test_that("pairs need their regions, and a decay a number for each", {
  pairs <- data.frame(from = c("R1", "R2"), to = c("R2", "R1"), x = 1:2, name = "a")
  fit <- function(between, pairs) {
    fit_spread(covariate_panel(2), spread_model(~1, between, pairs = pairs, family = "negbin"))
  }
  expect_refusal(fit(~x, transform(pairs, to = c("R2", NA))), "Row 2 of `pairs` lacks")
  expect_refusal(fit(~ decay(name), pairs), "a number for each pair")
  expect_refusal(fit(~ decay(x[1]), pairs), "a number for each pair")
  expect_refusal(fit(~ decay(x) + decay(2 * x), pairs), "one `decay\\(x\\)`")
})
