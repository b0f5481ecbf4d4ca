test_that("a last count that is always a fifth short is raised", {
  final <- counts_panel(with_seed(1, matrix(stats::rpois(120, 5000), 40)), period = 7)
  versions <- late_versions(final, 0.8)
  now <- final
  last <- now$date == max(now$date)
  now$cases[last] <- round(0.8 * now$cases[last])
  expect_lt(max(medians(forecast_incidence(now, 1))), 4500)
  expect_same(medians(forecast_incidence(now, 1, versions = versions)), rep(5000, 3), 0.04)
  expect_equal(
    forecast_incidence(final, 1, versions = late_versions(final, 1)), forecast_incidence(final, 1)
  )
})
