test_that("a whole name has only the words of one count, in any spelling", {
  whole <- c(
    cases = "NEWCASES", cases = "Daily lab-confirmed cases", cases = "numCasos",
    deaths = "Deceased", deaths = "confirmed_deaths", deaths = "Todesf\u00e4lle", tests = "n_tested"
  )
  expect_equal(count_named(whole), names(whole))
  fragments <- c("Casavella", "Suspected cases", "positive_tests", "case_rate", "infector", NA)
  expect_equal(count_named(fragments), rep(NA_character_, 6))
})

test_that("names rank as cases by their words, and other measures come last", {
  names <- c("measles_total", "flu_cases", "value", "admissions", "xyz", "icu_beds", "icu_deaths")
  expect_equal(order(-name_meanings(names)$promise), 1:7)
  expect_equal(name_words(c("newCases_7", "%")), list(c("new", "cases", "7"), character()))
})
