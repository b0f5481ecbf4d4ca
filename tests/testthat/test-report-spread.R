test_that("the sentences give the figures of the fits", {
  skip_if_not_installed("knitr")
  panel <- simulate_panel(2, 60, seed = 1)
  study <- study_of(panel, lag = 3)
  beta <- range(coef(select_spread(panel))[, "within"])
  expect_match(report_thesis(study)[1], sprintf("%.2f to %.2f further", beta[1], beta[2]))
  low <- vapply(select_spread(panel, spread_model(between = ~1)), function(fit) {
    confint(fit, vcov = "HC3-df")["between", 1]
  }, 1)
  expect_says(report_between(study), "above zero in ", sum(low > 0), " of 2")
  expect_says(quietly(report_undocumented(study)), "10% with no tests and 70% when")
  weekend <- coef(fit_spread(quietly(aggregate_regions(panel)), spread_model(lag = 7)))[, "weekend"]
  expect_says(say_weekend(study), big_number(weekend), " at a lag of 7 days")
})
