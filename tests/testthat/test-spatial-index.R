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
