test_that("a panel draws its series and the correlations of its regional covariates", {
  panel <- covariate_panel()
  expect_draws(autoplot(panel, variables = "tests", regions = "R2"))
  plot <- autoplot(panel, "correlation")
  expect_draws(plot)
  expect_equal(plot$data$correlation, c(cor(unique(panel[c("population", "area")]))))
  expect_refusal(autoplot(simulate_panel(seed = 1), "correlation"), "two regional covariates")
})
