test_that("a panel draws its series and the correlations of its regional covariates", {
  panel <- covariate_panel()
  expect_draws(autoplot(panel, variables = "tests", regions = "R2"))
  plot <- autoplot(panel, "correlation")
  expect_draws(plot)
  expect_equal(plot$data$correlation, c(cor(unique(panel[c("population", "area")]))))
  expect_refusal(autoplot(simulate_panel(seed = 1), "correlation"), "two regional covariates")
})

test_that("a series can be drawn per head and smoothed", {
  panel <- simulate_panel(2, 20, population = c(1e5, 2e5), seed = 1)
  drawn <- autoplot(panel, scale = "rate", smooth = 7)$data$cases
  expect_equal(drawn[c(6, 7, 27)], c(NA, mean(panel$cases[1:7]), mean(panel$cases[21:27]) / 2))
})
