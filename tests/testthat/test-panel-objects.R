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
