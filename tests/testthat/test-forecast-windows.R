test_that("trailing sums are cumulative until the window is full", {
  expect_equal(trailing_sums(1:4, 2), c(1, 3, 5, 7))
  expect_equal(trailing_sums(cbind(1:3, 2), Inf), cbind(c(1, 3, 6), c(2, 4, 6)))
})

test_that("gaps are filled with a message", {
  panel <- counts_panel(c(5, 6, NA, 8))
  expect_message(filled <- consecutive_counts(panel, "cases", "keep"), "R01 on 2021-01-06")
  expect_equal(filled$cases, c(5, 6, 0, 8))
})

test_that("estimates are drawn, even where there are none", {
  counts <- cbind(wave_counts(30, 100), 0)
  panel <- counts_panel(counts, counts %/% 50)
  withr::local_pdf(NULL)
  expect_silent(print(autoplot(case_fatality(panel))))
  expect_silent(print(autoplot(reproduction_number(panel))))
  expect_silent(print(autoplot(reproduction_number(panel), regions = "R02")))
})
