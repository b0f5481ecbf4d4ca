test_that("rows are drawn as for an lm, and new data are used", {
  panel <- covariate_panel(2)
  fit <- fit_spread(panel)$R1
  peer <- lm(cases ~ within + weekend, loop_design(panel)[1:60, ])
  expect_same(simulate(fit, 2, seed = 1), simulate(peer, 2, seed = 1))
  draws <- simulate(fit, 2000, seed = 1, newdata = data.frame(within = c(10, 1e4), weekend = 0))
  expect_same(rowMeans(draws), predict(fit, data.frame(within = c(10, 1e4), weekend = 0)), 1e-3)
  expect_named(simulate(fit_spread(panel)), c("region", "date", "sim_1"))
})

test_that("a forward run has the mean of the recursion", {
  fit <- fit_spread(policy_panel(1), plain_model(family = "negbin"))
  b <- coef(fit)
  draws <- as.matrix(simulate(fit, 400, seed = 1, forward = TRUE))
  expected <- Reduce(function(y, t) b[[1]] + b[[2]] * y, 1:49, 100, accumulate = TRUE)[-1]
  expect_equal(rowMeans(matrix(rowMeans(draws), 49)), expected, tolerance = 0.02)
})

test_that("more series than memory can hold are refused at once", {
  fits <- fit_spread(covariate_panel(2, 103))
  expect_refusal(simulate(fits$R1, nsim = 1e9), "`nsim`.*at most 1e\\+07")
  expect_refusal(simulate(fits, nsim = 1e9), "`nsim`.*at most 5e\\+06")
  expect_refusal(simulate(fits, nsim = 5e6, forward = TRUE), "`nsim`.*at most 1500000")
  expect_refusal(simulate(fits, newdata = covariate_panel(2), forward = TRUE), "does not go with")
})
