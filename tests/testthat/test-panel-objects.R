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

test_that("incidence objects are read by their own roles", {
  data <- simulated_counts(days = 9)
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
  expect_signal(dates(1799, 1), "start 1799 and frequency 1")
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

test_that("a tsibble has its own weeks and key, and its temperatures are not the cases", {
  # Loading it asks the system for its time zone, which warns in a container.
  suppressWarnings(skip_if_not_installed("tsibble"))
  mondays <- as.Date("2020-12-21") + 7 * 0:3
  weekly <- function(...) {
    tsibble <- asNamespace("tsibble")
    tsibble$tsibble(wk = tsibble$yearweek(mondays), site = "A", ..., index = "wk", key = "site")
  }
  for (reader in list(read_quietly, epi_panel)) {
    expect_same(reader(weekly(n = c(4, 2, 5, 3)))[1:3], list(rep("A", 4), mondays, c(4, 2, 5, 3)))
    panel <- quietly(reader(weekly(deaths = 4:1, temp = c(1.5, 2.5, 0.5, 3.5))))
    expect_same(panel[c("cases", "deaths")], list(rep(NA_real_, 4), 4:1))
  }
})

test_that("an sts object is dated by its epochs, and a week 53 is said", {
  skip_if_not_installed("surveillance")
  counts <- surveillance::sts(matrix(rep(1:2, 30)), start = c(2020, 1), frequency = 52)
  gapped <- suppressWarnings(counts[c(3, 4, 9), ])
  expect_equal(format(quietly(epi_panel(gapped))$date, "%V"), c("03", "04", "09"))
  labels <- sprintf("%d-%02d", surveillance::year(counts), surveillance::epochInYear(counts))
  expect_equal(format(following_advice(counts)$date, "%G-%V"), labels)
})

test_that("64-bit integers are numbers wherever they enter", {
  skip_if_not_installed("bit64")
  panel <- simulate_panel(3, 30, seed = 1)
  panel$x <- seq_len(90) %% 7
  long <- function(data, columns) replace(data, columns, lapply(data[columns], bit64::as.integer64))
  pairs <- data.frame(from = c("R1", "R2", "R3"), to = c("R2", "R3", "R1"), flow = c(2, 5, 9))
  fit <- function(panel, pairs) {
    model <- spread_model(controls = ~x, between = ~ 0 + flow, pairs = pairs, pooling = "pooled")
    fit_spread(panel, model)
  }
  plain <- fit(panel, pairs)
  expect_equal(coef(fit(long(panel, c("x", "cases")), long(pairs, "flow"))), coef(plain))
  expect_equal(predict(plain, long(panel, "x")), predict(plain, panel))
  spatial <- function(panel, pairs) {
    coef(fit_spatial(cases ~ x, panel, spatial_weights(pairs, weight = "flow", symmetric = TRUE)))
  }
  expect_equal(spatial(long(panel, c("x", "cases")), long(pairs, "flow")), spatial(panel, pairs))
  data <- as.data.frame(panel)[c("region", "date", "cases", "x")]
  expect_equal(read_panel(long(data, c("x", "cases"))), epi_panel(data))
  expect_equal(add_covariates(panel[1:3], long(data[-3], "x"))$x, panel$x)
  totals <- panel$cum_cases[1:30]
  curve <- function(x) coef(quietly(fit_diffusion(x, "logistic")))
  expect_equal(curve(bit64::as.integer64(totals)), curve(totals))
})

test_that("the columns of a time series can be its counts", {
  panel <- epi_panel(ts(cbind(cases = c(9, 7), deaths = 1:0), start = 2015, frequency = 12))
  expect_same(panel[c("region", "cases", "deaths")], list(c("Total", "Total"), c(9, 7), 1:0))
})
