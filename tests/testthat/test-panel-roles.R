test_that("a date or a region can have several columns, in any order", {
  data <- data.frame(
    month = c("Jan", "Feb", "Jan", "Feb"), year = 2021, county = "Lee",
    state = rep(c("Iowa", "Texas"), each = 2), cases = 1:4
  )
  panel <- epi_panel(data, c("county", "state"), c("month", "year"))
  expect_equal(unique(panel$region), c("Lee, Iowa", "Lee, Texas"))
  expect_equal(unique(panel$date), as.Date(c("2021-01-01", "2021-02-01")))
  days <- data.frame(year = 2021, day = 1:2, month = 3, cases = 1)
  expect_equal(epi_panel(days, NULL, c("year", "day", "month"))$date, as.Date("2021-03-01") + 0:1)
})

test_that("a missing column comes with one that would do", {
  data <- stats::setNames(simulated_counts(), c("county", "when", "n"))
  expect_equal(following_advice(data, "county", "when", reader = epi_panel)$cases, data$n)
  expect_refusal(epi_panel(data), "region = \"county\".*date = \"when\".*cases = \"n\"")
})

test_that("columns hold dates, numbers or counts if enough of their values do", {
  dates <- format(march(1:5))
  expect_equal(c(holds_dates(c(dates, "x")), holds_dates(c(dates[-1], "x"))), c(TRUE, FALSE))
  expect_equal(c(holds_dates(march(1)), holds_dates(43904)), c(TRUE, FALSE))
  expect_equal(c(holds_numbers(c("1", NA, "x")), holds_numbers(c("1", "x"))), c(TRUE, FALSE))
  expect_equal(c(holds_counts(c(1:3, 0.5)), holds_counts(c(1:2, 0.5))), c(TRUE, FALSE))
  expect_equal(known_text(matrix(1)), character())
})

test_that("the four likeliest columns are advised for a role", {
  data <- data.frame(
    a = 1, b = 1, positive = 1, all_total = 1, id = 1, age = 1, year = 2020, week = 1, share = 0.5,
    note = "x", county = "Lee", sex = "f", day = "20200301", c = 1
  )
  expect_equal(role_candidates(data, "cases"), c("all_total", "positive", "a", "b"))
  expect_equal(role_candidates(data[-(1:4)], "cases"), "c")
  expect_equal(role_candidates(data, "region"), c("county", "note"))
  expect_equal(role_candidates(data, "date"), "day")
  expect_equal(is_place_name(c("state", "statement", "areatype")), c(TRUE, FALSE, FALSE))
  expect_signal(epi_panel(data["note"]), "\"note\"`. Say which to use with `date`. If each row is")
})

test_that("only a region or a date has several columns, three at most, and plain ones", {
  data <- data.frame(region = "A", date = march(1), cases = 1, year = 2020, week = "2020-W10")
  expect_signal(epi_panel(data, cases = c("cases", "year")), "`cases` must be a single string")
  expect_signal(epi_panel(data, rep("region", 4)), "`region` must be a single string")
  expect_equal(epi_panel(data, date = c("year", "week"))$date, march(2))
  data$pair <- cbind(1, 2)
  expect_signal(epi_panel(data, c("region", "pair")), "plain columns")
})

test_that("a column can have two roles, and one without a name gets one", {
  data <- stats::setNames(data.frame("A", march(1), 3, 4, 5), c("region", "date", "cases", "", NA))
  panel <- epi_panel(data, tests = "cases")
  expect_same(panel[c("cases", "tests", "unnamed", "unnamed_1")], list(3, 3, 4, 5))
})
