test_that("wide files are read either way round, and joined", {
  cases <- text_file(c(
    "Canton,12/03/2020,13/03/2020,Total", "Z\u00fcrich,\"1,200\",987,2187",
    "Bern,15,\"12,034\",12049", "Total,1215,13021,14236"
  ))
  deaths <- c("Date,Bern,Z\u00fcrich,Total", "2020-03-12,0,3,3", "2020-03-13,1,5,6")
  expect_long_panel(c(cases, text_file(deaths, "deaths.csv")))
  expect_long_panel(c(deaths = text_file(deaths, "b.csv"), cases = cases))
  expect_refusal(read_quietly(c(cases, text_file(deaths, "b.csv"))), "two rows")
  repeated <- c("a,2020-03-01,2020-03-02,2020-03-02", "A,1,2,2")
  expect_refusal(read_panel(text_file(repeated)), "more than one")
})

test_that("a blank corner is no obstacle, but a missing header or a mistyped date is", {
  expect_equal(read_panel(text_file(c(",2020-03-01,2020-03-02", "A,1,2")))$cum_cases, c(1, 3))
  expect_equal(read_quietly(text_file(c(",A,B", "2020-03-01,1,2")))$region, c("A", "B"))
  expect_refusal(read_panel(text_file(long_lines[-1L])), "no columns")
  mistyped <- c("region,2020-03-01,2020-30-02,2020-03-03", "A,1,2,3")
  expect_refusal(read_panel(text_file(mistyped)), "2020-30-02")
})

test_that("a table is wide with two dates or regions for columns, and one row for each date", {
  wide <- function(..., roles = character()) {
    is_wide(data.frame(..., check.names = FALSE), list(roles = roles))
  }
  expect_true(wide(region = "A", `2020-03-01` = 1, `2020-03-02` = 2))
  expect_false(wide(region = "A", `2020-03-01` = 1))
  expect_true(wide(date = march(1:2), A = 1, NO = 2))
  expect_true(wide(when = march(1:2), A = 1, B = 2, roles = c(date = "when")))
  expect_false(wide(date = march(1:2), A = 1, B = 2, roles = c(cases = "A")))
  expect_false(wide(date = march(1:2), A = 1))
  expect_false(wide(date = march(c(1, 1)), A = 1, B = 2))
  for (other in c("pop", "icu_beds", "age", "ID")) {
    expect_false(do.call(wide, stats::setNames(list(march(1), 1, 2), c("date", "A", other))))
  }
  with_idaho <- function(others) all(can_head_region(c("ID", LETTERS[seq_len(others)])))
  expect_equal(c(with_idaho(3), with_idaho(4)), c(FALSE, TRUE))
})

test_that("headers hold counts of regions if most do, for two places and more than cases", {
  expect_equal(split_headers(c("Cases_A", "Deaths_B", "x"))$region, c("A", "B"))
  expect_null(split_headers(c("Cases_A", "Deaths_B", "x", "y")))
  expect_null(split_headers(c("Cases_A", "Deaths_A", "Deaths_Total")))
  expect_null(split_headers(c("Cases_A", "Cases_B")))
  expect_null(split_headers(c("Cases_new", "Deaths_cum")))
  data <- data.frame(date = march(1), Cases_A = 1, Deaths_B = 2, x = 3)
  expect_signal(read_panel(data), "of a region: x. Reading the columns as 2 regions: A, B.")
})

test_that("a column of totals is kept on request, or when it is the only one", {
  data <- data.frame(date = march(1), A = 1, B = 2, Total = 3)
  expect_equal(read_quietly(data, totals = "keep")$region, c("A", "B", "Total"))
  expect_equal(read_quietly(data[-(2:3)], "wide")$cases, 3)
  expect_equal(read_quietly(data[-3], "wide")$region, "A")
  expect_signal(read_lines("2020-03-01,2020-03-02", "1,2"), "no column region")
})
