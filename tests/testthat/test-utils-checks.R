test_that("a refusal names the argument, what it must be and what it is", {
  size <- c(2, 0.5)
  expect_refusal(check_number(size, min = 1, several = TRUE), "`size` .*at least 1.*not 0.5")
  expect_refusal(check_number(size), "a number, not <numeric> of length 2")
  expect_identical(check_window(Inf), Inf)
  for (bad in list(0, 1.5, -Inf, NA, "1")) expect_refusal(check_window(bad), "whole number")
  for (bad in list(0, 1, 95)) expect_refusal(check_level(bad), "above 0 and below 1")
  expect_refusal(check_among(c("a", "{z}"), letters[1:2]), "among a, b, not \"[{]z[}]\"")
  expect_refusal(check_among(character(), "a"), "among")
})

test_that("the choices are the argument's default, and that default means the first", {
  pick <- function(side = c("left", "right")) list(check_choice(side))
  expect_equal(c(pick(), pick("right")), list("left", "right"))
  expect_refusal(pick("l"), "`side` must be one of \"left\", \"right\"")
})

test_that("dates are Dates or ISO text, and never guessed", {
  day <- as.Date("2020-03-01")
  for (x in list(day + 0.5, "2020-03-01")) expect_identical(check_date(x), day)
  for (x in list("01-03-2020", "2020-02-30", "2020-3-1", "2020-03-01 x", 18322, day + 0:1, NA)) {
    expect_refusal(check_date(x), "one date")
  }
  expect_identical(check_date(format(day + 0:1), several = TRUE), day + 0:1)
})
