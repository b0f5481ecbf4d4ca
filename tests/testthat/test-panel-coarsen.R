test_that("weeks and months are the sums of cut(), and partial ones are dealt with openly", {
  panel <- covariate_panel(2, 100)
  for (period in c("week", "month")) {
    start <- as.Date(cut(panel$date, period))
    expect_message(kept <- aggregate_dates(panel, period, partial = "keep"), "too low")
    expect_equal(kept$cases, aggregate(panel$cases, list(start, panel$region), sum)$x)
    expect_equal(kept$rain, aggregate(panel$rain, list(start, panel$region), mean)$x)
    expect_equal(kept$cum_deaths, ave(kept$deaths, kept$region, FUN = cumsum))
    expect_equal(period_name(panel_index(kept)$period), period)
  }
  expect_message(months <- aggregate_dates(panel, "month"), "Left out 2 partial")
  expect_equal(unique(months$date), as.Date(c("2020-03-01", "2020-04-01", "2020-05-01")))
  weeks <- quietly(aggregate_dates(panel, week_start = "Sunday"))
  expect_equal(weeks$cases[1], sum(panel$cases[1:7]))
  expect_refusal(aggregate_dates(months), "cannot be split into weeks")
  expect_refusal(quietly(aggregate_dates(panel[1:5, ])), "partial")
})

test_that("a week is shared between two months by its days", {
  weeks <- one_region(rep(70, 13), days = 1 + 7 * 0:12)
  expect_equal(quietly(aggregate_dates(weeks, "month"))$cases, c(310, 300))
  expect_equal(aggregate_dates(weeks, week_start = "Sunday"), weeks)
})

test_that("irregular totals keep their last report of each week", {
  panel <- one_region(c(2, 5, 9, 20, 26, 30), days = c(1, 2, 7, 11, 18, 22), cumulative = TRUE)
  weeks <- quietly(aggregate_dates(panel))
  expect_equal(weeks$cum_cases, c(9, 20, 30))
  expect_equal(weeks$cases, c(7, 11, 10))
})

test_that("whole weeks need no message, and partial weeks and gaps are counted", {
  expect_equal(expect_silent(aggregate_dates(one_region(2, 2:15)))$cases, c(14, 14))
  expect_signal(
    aggregate_dates(one_region(c(NA, rep(2, 19)), 2:21)),
    "2 partial periods, with 24 cases: A on 2020-03-02, A on 2020-03-16."
  )
  expect_equal(
    signals_of(weeks <- aggregate_dates(one_region(c(2, NA, rep(2, 12)), 2:15))),
    "Some periods were summed with reports missing: A on 2020-03-02."
  )
  expect_equal(weeks$cases, c(12, 14))
})

test_that("covariates are averaged over their known values, and text that changes is left out", {
  panel <- one_region(2, 2:15)
  panel[c("rain", "note", "coast")] <- list(c(3, 5, rep(NA, 12)), letters[1:14], TRUE)
  expect_signal(weeks <- aggregate_dates(panel), "change within a period: note.")
  expect_identical(as.list(weeks)[-(1:4)], list(rain = c(4, NA), coast = c(TRUE, TRUE)))
})

test_that("totals are shared by days too, and months stay as they are", {
  weeks <- one_region(rep(70, 13), days = 1 + 7 * 0:12)
  expect_signal(months <- aggregate_dates(weeks, "month"), "divided in proportion")
  expect_equal(months$cum_cases, c(310, 610))
  expect_identical(expect_silent(aggregate_dates(months, "month"))$cases, c(310, 300))
  expect_equal(aggregate_dates(one_region(5:6, c(15, 46)), "month")$date, march(c(1, 32)))
})
