grid_of <- function(data) spatial_grid(data, c("region", "date"), NULL)

test_that("an unbalanced panel is refused with its holes and the remedy", {
  data <- spatial_case(1)$data
  error <- expect_refusal(grid_of(data[-c(2, 30), ]), "R002 on 2020-03-01, R003 on 2020-03-04")
  expect_match(conditionMessage(error), "clean_panel")
  expect_refusal(grid_of(data[c(1:54, 3), ]), "more than one row for a date: R003 on 2020-03-01")
  expect_refusal(grid_of(transform(data, date = replace(date, 7, NA))), "row 7")
  expect_refusal(grid_of(data.frame(region = 1:6e4, date = 1:6e4)), "unbalanced")
})

test_that("accented names need no declared encoding", {
  skip_if_not(l10n_info()[["UTF-8"]])
  regions <- c("Forl\u00ec", "Aosta")
  Encoding(regions) <- "unknown"
  expect_equal(grid_of(data.frame(region = regions, date = 1))$regions, c("Aosta", "Forl\u00ec"))
})

test_that("periods are counted in the data's own unit, keeping gaps", {
  count <- function(times) period_numbers(sort(as_times(times, "date", NULL)))
  start <- as.Date("2020-01-01")
  kinds <- list(
    start + c(0, 1, 3), start + c(0, 7, 21), c(1990, 1995, 2005), 2020 + c(0, 1, 3) / 12,
    c("2020-01-01", "2020-02-01", "2020-04-01"), c("2020-01-31", "2020-02-29", "2020-04-30"),
    factor(c("9", "10", "12")), ordered(c("a", "b", "d"), letters), c(20200228, 20200229, 20200302),
    factor(c("28/02/2020", "29/02/2020", "02/03/2020")),
    as.POSIXct(c("2020-03-28 17:00", "2020-03-29 18:00", "2020-03-31 17:00"), "Europe/Rome")
  )
  for (times in kinds) expect_equal(count(times), c(0, 1, 3))
  expect_refusal(count(factor(c("t9", "t10"))), "order")
  expect_refusal(count(c(0, 1, 2.5)), "whole number")
})

test_that("regions that start late get two ways on, and both work", {
  panel <- simulate_panel(4, 30, seed = 1)[-(1:6), c("region", "date", "cum_cases")]
  panel <- quietly(epi_panel(panel, cases = "cum_cases", cumulative = TRUE))
  weights <- spatial_weights(data.frame(region = paste0("R", 1:4), x = 1:4, y = 0), k = 2)
  fit <- function(data) quietly(fit_spatial(cases ~ weekend, data, weights, effects = "fixed"))
  advice <- gsub("\\s+", " ", tryCatch(fit(panel), epispread_unbalanced = conditionMessage))
  start <- sub(".*rows from ([0-9-]+) on.*", "\\1", advice)
  expect_s3_class(fit(panel[panel$date >= start, ]), "spatial_fit")
  filled <- quietly(epi_panel(panel, absent = "zero"))
  expect_s3_class(fit(filled[filled$date > min(filled$date), ]), "spatial_fit")
})

test_that("regions keep their natural order, and times that are not dates keep their labels", {
  regions <- function(region) grid_of(data.frame(region, date = 1))$regions
  expect_equal(regions(c(10, 9)), c("9", "10"))
  expect_equal(regions(factor(c("a", "b"), c("b", "a"))), c("b", "a"))
  hours <- as.POSIXct("2020-03-01", "UTC") + 3600 * c(0, 2, 6)
  for (kept in list(hours, c("2020-01", "2020-02"), c("1", "01"))) {
    expect_identical(as_times(kept, "date", NULL), kept)
  }
  expect_equal(period_numbers(hours), c(0, 1, 3))
  expect_equal(period_numbers(c("2020-01", "2020-02", "2020-04")), c(0, 1, 3))
  expect_equal(period_numbers(c(0, 0.5, 1.0004)), 0:2)
  expect_refusal(period_numbers(c(0, 0.5, 1.0006)), "whole number")
  for (bad in list(TRUE, diag(2))) expect_refusal(as_times(bad, "date", NULL), "dates or periods")
  expect_refusal(as_times(c(1, Inf), "date", NULL), "row 2")
})

test_that("ten holes are named, and a common start is advised only if it closes them all", {
  data <- expand.grid(region = c("A", "B"), date = 1:14)
  advice <- function(rows) {
    gsub("\\s+", " ", conditionMessage(expect_refusal(grid_of(data[-rows, ]))))
  }
  expect_match(advice(2 * 1:11), "B on 10 and 1 more.*rows from 13 on")
  expect_match(advice(2 * 1:12), "rows from 14 on")
  expect_match(advice(2 * 1:13), "Fill the gaps")
  expect_match(advice(c(2, 8)), "Fill the gaps")
  expect_equal(common_start(grid_of(data), !seq_len(28) %in% c(2, 4)), 3)
})
