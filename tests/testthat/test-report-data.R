test_that("of many regions the largest are shown, and the page says so", {
  panel <- simulate_panel(30, 10, population = 1e5 * (1:30), seed = 1)
  study <- report_study(panel, NULL, NULL, NULL)
  totals <- tapply(panel$cases, panel$region, sum)
  expect_setequal(study$shown, names(sort(totals))[7:30])
  expect_match(report_lead(study)[2], "the other 6 are left out")
})
