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

test_that("a number may lie on its limits unless they are open, and is finite by default", {
  for (x in c(0, 0.5, 1)) expect_identical(check_number(x, 0, 1), x)
  expect_signal(check_number(1.5, 0, 1), "must be a number (at least 0 and at most 1), not 1.5.")
  expect_signal(check_number(Inf), "must be a number, not Inf.")
  expect_signal(check_window(c(2, 0, -1), TRUE), "be whole numbers (at least 1) or Inf, not 0.")
  expect_signal(check_number(numeric(), several = TRUE), "numbers, not <numeric> of length 0")
  expect_identical(check_number(2^31 - 2, whole = TRUE), 2^31 - 2)
  expect_true(signals(check_number(2^31 - 1, whole = TRUE)))
  expect_identical(check_number(3, several = TRUE), 3)
})

test_that("lags, digits, windows and levels have their own limits, and are single by default", {
  expect_signal(check_lag(0), "a whole number (at least 1 and at most 1e+05)")
  expect_signal(check_digits(0), "a whole number (at least 1 and at most 22)")
  expect_signal(check_window(1:2), "a whole number (at least 1) or Inf")
  expect_signal(check_level(c(0.5, 0.9)), "a number (above 0 and below 1)")
})

test_that("a value is described by itself, cut at 60 characters, or by its first class", {
  values <- list(NULL, 2.5, strrep("a", 80), list(1), matrix(1:4, 2))
  expect_equal(vapply(values, describe_value, ""), c(
    "NULL", "2.5", paste0("\"", strrep("a", 59)), "<list> of length 1", "<matrix> of length 4"
  ))
})

test_that("strings, tables, choices and packages are checked", {
  for (bad in list("", 1)) expect_signal(check_string(bad), "`bad` must be a single string")
  expect_signal((function(name) check_string(name))(), "`name` must be given: a single string.")
  expect_signal(check_frame(data.frame(a = 1), "b"), "has no column b. Its columns are: a.")
  expect_identical(check_among(character(), "a", empty = TRUE), character())
  expect_signal(check_among(1, "a"), "must be among a, not 1.")
  expect_signal(check_among("z", letters[1:21]), "s, t and 1 more, not \"z\".")
  expect_signal(check_installed("no.such.package", "fly"), "package is needed to fly.")
})

test_that("a date lies within 100,000 days of 1970, and several dates are at least one", {
  expect_identical(check_date(.Date(-99999), several = TRUE), .Date(-99999))
  expect_signal(check_date(.Date(1e5)), "must be one date")
  expect_signal(check_date(.Date(numeric()), several = TRUE), "must be dates")
})
