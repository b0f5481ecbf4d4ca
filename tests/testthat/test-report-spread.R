test_that("the sentences give the figures of the fits", {
  panel <- simulate_panel(2, 60, seed = 1)
  study <- report_study(panel, 3, NULL, NULL)
  beta <- range(coef(select_spread(panel))[, "within"])
  expect_match(report_within(study)[1], sprintf("from %.2f in R. to %.2f in R.", beta[1], beta[2]))
  low <- vapply(select_spread(panel, spread_model(between = ~1)), function(fit) {
    confint(fit)["between", 1]
  }, 1)
  skip_if_not_installed("knitr")
  expect_match(report_between(study)[1], paste("above zero in", sum(low > 0), "of 2"))
  expect_match(report_undocumented(study)[1], "10% with no tests and 70% when")
})
