test_that("any order of rows gives the same panel", {
  withr::local_seed(1)
  panel <- simulate_panel(days = 10, seed = 1)
  expect_identical(as_panel(panel[sample(nrow(panel)), ]), panel)
  expect_identical(as_panel(panel[order(-xtfrm(panel$region)), ]), panel)
})

test_that("faults that enter after construction are refused by region and date", {
  panel <- simulate_panel(days = 10, seed = 1)
  expect_refusal(as_panel(rbind(panel, panel[12, ])), "R2 on 2020-03-02")
  expect_refusal(as_panel(within(panel, tests[13] <- Inf)), "tests.*R2 on 2020-03-03")
  expect_refusal(as_panel(within(panel, date[5] <- NA)), "Row 5")
  expect_refusal(as_panel(within(panel, cases <- "1")), "numeric")
  expect_refusal(as_panel(panel[0, ]), "no rows")
  expect_refusal(as_panel(panel, needs = "rain"), "rain")
})

test_that("the period is the step that all dates share", {
  expect_equal(panel_index(one_region(1:3, days = c(1, 15, 36)))$period, 7)
  expect_equal(panel_index(one_region(1:3, days = c(1, 8, 9)))$period, 1)
})

test_that("a numeric code names the same region wherever it is given", {
  codes <- c(1e5, 2e5, 3e5)
  named <- simulate_panel(c("100000", "200000", "300000"), 40, seed = 1)
  coded <- transform(named, region = as.double(region))
  pairs <- data.frame(from = codes, to = codes[c(2, 3, 1)], near = 1)
  model <- spread_model(between = ~near, pairs = pairs, pooling = "fixed")
  fit <- expect_silent(fit_spread(coded, model))
  expect_equal(region_effects(fit)$region, unique(named$region))
  expect_equal(predict(fit, coded), predict(fit, named))
  expect_equal(predict(fit_spread(coded), coded), predict(fit_spread(named), named))
  expect_equal(add_covariates(coded, data.frame(region = codes, x = 1:3))$x, rep(1:3, each = 40))
  expect_equal(unique(aggregate_regions(cbind(named, state = 1e5), "state")$region), "100000")
  ones <- function(panel) data.frame(region = codes, horizon = 1, predicted = 1)
  expect_equal(backtest(named, ones, "2020-04-01", 1)$predicted, rep(1, 3))
})

test_that("the scan finds each of thousands of regions, and the steps between dates", {
  data <- data.frame(region = rep(sprintf("%04d", 1:2100), each = 2), date = march(c(0, 6)))
  expect_equal(panel_index(data)$first, seq(1, 4199, by = 2))
  scan <- function(days) .Call(C_r_panel_scan, rep("A", length(days)), days)
  expect_equal(scan(c(0, 6, 10, 20))[3:4], list(period = 2, shortest = 4))
  expect_equal(scan(0)[3:4], list(period = 1, shortest = 0))
  invalid <- function(day) scan(c(0, day))$invalid
  expect_equal(vapply(c(1e7 - 1, 1e7, -1e7, 1.5), invalid, 0), c(0, 2, 2, 2))
  expect_signal(.Call(C_r_panel_scan, 1, 1), "must be a character vector")
  february <- data.frame(region = "A", date = as.Date(c("2021-02-01", "2021-03-01")))
  expect_equal(panel_index(february)$period, month_days)
})

test_that("keys and counts of the wrong kind are refused, and dates become plain", {
  data <- regions_table(A = 1:2, B = 3:4)
  with_column <- function(...) as_panel(replace(data, ...))
  expect_signal(with_column("region", list(c("A", NA))), "Row 2 (NA on 2020-03-02)")
  expect_signal(with_column("region", list(as.list(1:4))), "a column of names")
  expect_signal(with_column("cases", TRUE), "must be numeric, not <logical>")
  for (x in c(-1e100, 1e100)) expect_signal(with_column("cases", x), "too large for A on")
  expect_equal(with_column("cases", 9e99)$cases, rep(9e99, 4))
  expect_identical(with_column("date", list(.Date(as.integer(data$date)))), as_panel(data))
  expect_identical(with_column("date", list(I(data$date))), as_panel(data))
  expect_signal(as_panel(data[c(2, 4, 4), ]), "for a date: B on 2020-03-02.")
})

test_that("totals and differences skip missing reports, and start again in each region", {
  data <- regions_table(A = c(1, NA, 4), B = c(NA, 2, 7))
  expect_equal(running_totals(data$cases, panel_index(data)), c(1, NA, 5, NA, 2, 9))
  expect_equal(first_differences(data$cases, panel_index(data)), c(NA, NA, 3, NA, NA, 5))
  expect_equal(regional_means(data$cases, panel_index(data)), c(2.5, 4.5), ignore_attr = TRUE)
})

test_that("regions out of step are named, and sizes are given for more than 24 regions", {
  data <- data.frame(region = rep(c("A", "B"), each = 2), date = march(c(1, 8, 9, 16)))
  expect_signal(
    check_in_step(data, panel_index(data), "It", NULL),
    "B on 2020-03-09 is out of step with A on 2020-03-01."
  )
  many <- data.frame(region = rep(LETTERS[1:25], each = 2), date = march(1:2), cases = c(3, NA))
  expect_equal(region_sizes(many), stats::setNames(rep(3, 25), LETTERS[1:25]))
  expect_null(region_sizes(many[-(1:2), ]))
})
