test_that("the fatality table holds deaths over cases, adjusted only for COVID-19", {
  panel <- simulate_panel(1, 60, seed = 1)
  html <- report_fatality(study_of(panel))
  expect_says(html, sprintf(">%.2f<", 100 * sum(panel$deaths) / sum(panel$cases)))
  expect_no_match(toString(html), "djusted")
})

test_that("the section on simulated deaths reads as recorded, with the adjustment for COVID-19", {
  study <- study_of(simulate_panel(2, 60, seed = 1))
  plain <- report_fatality(study)
  recent <- sum(study$panel$deaths[study$panel$date > study$end - 7])
  expect_says(plain, "The last week had ", big_number(recent), " deaths.")
  study$covid <- TRUE
  expect_page(c(plain, report_fatality(study)))
})
