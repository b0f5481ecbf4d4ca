test_that("the page says of the data only what holds", {
  panel <- growing_panel(c(1, 1))
  clean <- report_data(study_of(panel))
  expect_says(clean, "No value needed repair")
  expect_no_match(toString(clean), "differences|negative")
  totals <- data.frame(panel[c("region", "date")], cases = panel$cum_cases)
  totals$cases[80:84] <- totals$cases[80:84] - 2000
  study <- study_of(quietly(epi_panel(totals, cumulative = TRUE)))
  expect_says(report_data(study), "differences of the published totals. A negative count")
  expect_says(say_care(study), "corrections in the last 4 weeks: R01.")
})
