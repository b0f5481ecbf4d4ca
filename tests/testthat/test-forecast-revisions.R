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

test_that("a steady revision is shrunk as its weight says, and needs a column of counts", {
  panel <- counts_panel(rep(119.5, 40), period = 7)
  versions <- late_versions(panel, 90 / 119.5)
  series <- quietly(recent_series(panel, "cases"))
  # Of the last 26 versions, the two latest are too young to have been revised.
  weight <- 90 / (90 + 30) * sum(0.9^(2:25))
  share <- (weight + 2 * weight / (weight + 0.5)) / (weight + 2)
  raised <- with_late_reports(series, versions)$counts$cases
  expect_equal(c(tail(raised, 3)), 119.5 * c(1, 1, (120.5 / 91)^share))
  names(versions)[3] <- "deaths"
  expect_refusal(with_late_reports(series, versions), "cases")
})

test_that("the late reports of simulated days are as recorded", {
  panel <- counts_panel(wave_counts(40, c(20, 200, 500)) * 1.01)
  versions <- late_versions(panel, rep(c(0.8, 0.1, 0.9), each = 40))
  series <- quietly(recent_series(panel, "cases"))
  factors <- with_late_reports(series, versions)$counts$cases / series$counts$cases
  expect_figures(list(factors = factors[224 - c(14, 7, 6, 0), ]))
})
