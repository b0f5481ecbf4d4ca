panel <- as_panel(data.frame(
  region = rep(c("A", "B"), each = 3), date = as.Date("2021-01-03") + c(0, 7, 21, 3, 10, 17),
  cases = c(1, 2, 3, 10, 20, 30)
))
index <- panel_index(panel)

test_that("a panel's rows go to their dates, and those outside the span are left out", {
  expect_equal(panel_matrix(panel, index, panel$date[3], 5)[, 1], c(NA, 1, 2, NA, 3))
  expect_equal(panel_matrix(panel, index, panel$date[2], 1, panel$cases * 2)[, 1], 4)
})

test_that("a region that reports on another weekday goes to the date that is asked for", {
  second <- function(rule) panel_matrix(panel, index, panel$date[3], 4, panel$cases, rule)[, 2]
  expect_equal(second("later"), c(NA, 10, 20, 30))
  expect_equal(second("earlier"), c(10, 20, 30, NA))
  expect_equal(second("neither"), rep(NA_real_, 4))
})
