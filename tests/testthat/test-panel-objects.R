test_that("time series give their own dates", {
  counts <- cbind(A = c(4, 2, 5), B = c(7, 9, 3))
  monthly <- epi_panel(ts(counts, start = c(2020, 12), frequency = 12))
  expect_equal(monthly$date[1:3], as.Date(c("2020-12-01", "2021-01-01", "2021-02-01")))
  expect_equal(monthly$cases, c(4, 2, 5, 7, 9, 3))
  expect_equal(sum(read_panel(datasets::ldeaths)$cases), sum(datasets::ldeaths))
  weekly <- quietly(epi_panel(ts(1:3, start = c(2021, 2), frequency = 52)))
  expect_equal(format(weekly$date, "%G-%V-%u"), c("2021-02-1", "2021-03-1", "2021-04-1"))
  expect_refusal(epi_panel(ts(1:20, frequency = 7)), "data.frame")
  skip_if_not_installed("zoo")
  expect_equal(epi_panel(zoo::as.zoo(datasets::ldeaths)), epi_panel(datasets::ldeaths))
})

test_that("an sts object keeps its counts, and its population shares are not taken for people", {
  skip_if_not_installed("surveillance")
  data("measlesWeserEms", package = "surveillance", envir = environment())
  panel <- quietly(read_panel(measlesWeserEms))
  expect_equal(panel$cases, c(measlesWeserEms@observed))
  expect_equal(unique(panel$region), colnames(measlesWeserEms@observed))
  expect_null(panel$population)
})

test_that("incidence objects and tsibbles are read by their own roles", {
  data <- simulated_counts(days = 9)
  tsibble <- structure(
    stats::setNames(data, c("site", "day", "n")),
    index = "day", key = data.frame(site = "A", .rows = 1), class = c("tbl_ts", "data.frame")
  )
  expect_equal(epi_panel(tsibble)[1:4], epi_panel(data))
  skip_if_not_installed("incidence")
  people <- data[rep(seq_len(nrow(data)), data$cases), ]
  counted <- incidence::incidence(people$date, groups = people$region)
  expect_equal(epi_panel(counted), epi_panel(data))
  expect_equal(epi_panel(incidence::cumulate(counted)), epi_panel(data))
})

test_that("years, half years, quarters, weeks and days start where the series says", {
  dates <- function(start, frequency, ...) {
    format(quietly(epi_panel(ts(1:2, start = start, frequency = frequency), ...))$date)
  }
  expect_equal(dates(1800, 1), c("1800-01-01", "1801-01-01"))
  expect_signal(dates(1799, 1), "from 1799 with 1 periods a year")
  expect_equal(dates(c(2020, 2), 2), c("2020-07-01", "2021-01-01"))
  expect_equal(dates(c(2020, 4), 4), c("2020-10-01", "2021-01-01"))
  expect_equal(dates(c(2020, 2), 53, weeks = "mmwr"), c("2020-01-05", "2020-01-12"))
  for (days in 365:366) expect_equal(dates(c(2020, 32), days), c("2020-02-01", "2020-02-02"))
  expect_equal(stack_series(march(1), 4)$region, "Total")
  expect_equal(stack_series(march(1), cbind(4, 5))$region, 1:2)
})

test_that("an incidence2 object without places is one series, and an sts object can have people", {
  counted <- structure(
    data.frame(day = march(1), sex = c("f", "m"), n = 2:3),
    date_index = "day", groups = "sex", count_value = "n", class = c("incidence2", "data.frame")
  )
  panel <- quietly(epi_panel(counted, sum_over = "sex"))
  expect_equal(as.list(panel)[1:3], list(region = "Total", date = march(1), cases = 5))
  skip_if_not_installed("surveillance")
  people <- function(size) {
    epi_panel(surveillance::sts(1:2, epoch = march(1:2), population = matrix(size, 2)))
  }
  expect_same(people(2)[c("date", "population")], list(march(1:2), c(2, 2)))
  expect_null(people(1)$population)
})
