test_that("the fatality table holds deaths over cases", {
  skip_if_not_installed("knitr")
  panel <- simulate_panel(1, 60, seed = 1)
  html <- quietly(report_fatality(report_study(panel, NULL, NULL, NULL)))
  naive <- sprintf(">%.2f<", 100 * sum(panel$deaths) / sum(panel$cases))
  expect_match(html, naive, fixed = TRUE, all = FALSE)
})

test_that("the horizon is two weeks, in the panel's period", {
  horizon <- function(period) {
    report_horizon(report_study(counts_panel(wave_counts(9), period = period), NULL, NULL, NULL))
  }
  expect_equal(c(horizon(1), horizon(7)), c(14, 2))
})
