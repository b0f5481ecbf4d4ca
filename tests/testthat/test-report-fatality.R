test_that("the fatality table holds deaths over cases, adjusted only for COVID-19", {
  panel <- simulate_panel(1, 60, seed = 1)
  html <- report_fatality(study_of(panel))
  expect_says(html, sprintf(">%.2f<", 100 * sum(panel$deaths) / sum(panel$cases)))
  expect_no_match(toString(html), "djusted")
})
