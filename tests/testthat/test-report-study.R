test_that("of many regions the tables have the largest", {
  panel <- simulate_panel(30, 10, population = 1e5 * (1:30), seed = 1)
  expect_setequal(study_of(panel)$shown, names(sort(tapply(panel$cases, panel$region, sum)))[7:30])
})

test_that("a last date that most regions lack is left out, and the page says so", {
  panel <- growing_panel(c(1, 1, 1))
  study <- study_of(panel[panel$region == "R01" | panel$date < max(panel$date), ])
  expect_equal(study$end, max(panel$date) - 1)
  expect_says(say_care(study), "after 27 March 2021 look incomplete")
})

test_that("Italy is named and its data credited", {
  skip_if_not_installed("covid19italy")
  study <- study_of(covid19italy::italy_region[covid19italy::italy_region$date < "2020-05-01", ])
  expect_says(say_about(study), "21 regions of Italy")
  expect_says(say_about(study), "Protezione Civile")
})
