test_that("a column's kind follows from most of its values", {
  kinds <- list(
    date = list(march(1), c(format(march(1:5)), "x"), 20200301, "2020-W09", Sys.time()),
    whole = list(c(1:3, 0.5), c("1,234", "7", "<5"), c("1", "x"), 43904, c(rep(NA, 999), 1)),
    fraction = list(c(1:2, 0.5), "0.125", "1,5"),
    text = list(c(format(march(1:4)), "x"), "007", TRUE, c("1", "x", "y"), list(1)),
    empty = list(NA, c("", "n/a"))
  )
  for (kind in names(kinds)) {
    for (x in kinds[[kind]]) expect_equal(describe_columns(new_frame(list(x = x)))$kind, kind)
  }
})

test_that("the likeliest columns are advised for a role that the call misnames", {
  data <- data.frame(
    date = march(1), a = 1, positive = 2, all_total = 3, id = 4, age = 5, share = 0.5, note = "x",
    county = "Lee"
  )
  said <- signals_of(epi_panel(data, "county", cases = "typo"))
  advised <- regmatches(said, gregexpr("(?<=cases = \")[a-z_]+", said, perl = TRUE))[[1]]
  expect_equal(advised, c("positive", "all_total", "a", "share"))
  expect_equal(following_advice(data, cases = "a", reader = epi_panel)$region, "Lee")
})

test_that("advice on a missing column of cases neither adds up totals nor miscounts rows", {
  data <- simulated_counts()
  totals <- stats::setNames(as_totals(data), c("region", "date", "total_cases"))
  expect_signal(epi_panel(totals), paste0(" and ", big_number(sum(data$cases)), " cases."))
  expect_equal(following_advice(totals, reader = epi_panel)$cum_cases, totals$total_cases)
  expect_no_match(signals_of(read_panel(totals, cases = "absent")), "cases = NULL")
})
