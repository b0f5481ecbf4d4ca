test_that("each way of repairing a negative count gives the series derived on paper", {
  panel <- one_region(c(4, 10, 2, -4, 5))
  repaired <- function(how) quietly(clean_panel(panel, negatives = how))
  expect_equal(repaired("backfill")$cases, c(4, 8, 0, 0, 5))
  expect_equal(repaired("proportional")$cases, c(3, 7.5, 1.5, 0, 5))
  expect_equal(repaired("zero")$cases, c(4, 10, 2, 0, 5))
  expect_equal(repaired("zero")$cum_cases, c(4, 14, 16, 16, 21))
  expect_equal(repaired("keep")$cases, panel$cases)
})

test_that("a correction can reach the opening total but not go below zero", {
  cleaned <- quietly(clean_panel(one_region(c(10, 12, 7, 9), cumulative = TRUE)))
  expect_equal(cleaned$cases, c(NA, 0, 0, 2))
  expect_equal(cleaned$cum_cases, c(7, 7, 7, 9))
  expect_equal(quietly(clean_panel(one_region(c(2, -5, 10))))$cases, c(0, 0, 7))
})

test_that("gaps are filled with zeros, spread or kept", {
  panel <- one_region(c(1, 3, 12, 13), days = c(1, 2, 5, 6), cumulative = TRUE)
  filled <- function(how) quietly(clean_panel(panel, gaps = how))
  expect_equal(filled("zero")$cases, c(NA, 2, 0, 0, 9, 1))
  expect_equal(filled("spread")$cases, c(NA, 2, 3, 3, 3, 1))
  expect_equal(filled("spread")$cum_cases, c(1, 3, 6, 9, 12, 13))
  expect_equal(filled("keep")$cases, panel$cases)
  expect_equal(filled("keep")$date, panel$date)
})

test_that("the cases of a removed row stay in the totals", {
  panel <- one_region(c(1, 2, 3, 4))[-3, ]
  expect_equal(quietly(clean_panel(panel))$cases, c(1, 2, 0, 7))
  expect_equal(clean_panel(panel, gaps = "keep")$cum_cases, c(1, 3, 10))
})

test_that("nothing is invented before the first report or after the last", {
  cleaned <- quietly(clean_panel(one_region(c(NA, 2, NA, 3, NA))))
  expect_equal(cleaned$cases, c(NA, 2, 0, 3, NA))
})

test_that("weekly gaps are filled by week, and added rows keep only constant covariates", {
  panel <- one_region(c(1, 2, 3), days = c(7, 14, 28))
  panel$area <- 5
  panel$rain <- 1:3
  cleaned <- quietly(clean_panel(panel))
  expect_equal(as.numeric(diff(cleaned$date)), c(7, 7, 7))
  expect_equal(cleaned$area, rep(5, 4))
  expect_equal(cleaned$rain, c(1, 2, NA, 3))
})

test_that("totals that disagree with edited counts are rebuilt, with a message", {
  panel <- one_region(c(1, 2, 3))
  panel$cases[2] <- 5
  expect_message(cleaned <- clean_panel(panel), "A on 2020-03-02")
  expect_equal(cleaned$cum_cases, c(1, 6, 9))
})

test_that("cleaning keeps the last total, leaves no negative count and can be undone", {
  withr::local_seed(1)
  for (trial in 1:40) {
    days <- sort(c(1, 2, sample(3:30, 22)))
    panel <- quietly(one_region(50 + cumsum(sample(-4:9, 24, TRUE)), days, cumulative = TRUE))
    how <- list(sample(c("backfill", "proportional"), 1), sample(c("zero", "spread", "keep"), 1))
    cleaned <- quietly(clean_panel(panel, how[[1]], how[[2]]))
    expect_equal(cleaned$cum_cases[nrow(cleaned)], panel$cum_cases[24])
    expect_true(all(cleaned$cases >= 0, na.rm = TRUE))
    expect_equal(diff(cleaned$cum_cases), cleaned$cases[-1])
    restored <- as_published(cleaned)
    restored <- restored[!is.na(restored$cum_cases), ]
    expect_equal(restored$cases, panel$cases)
    expect_equal(restored$cum_cases, panel$cum_cases)
  }
})

test_that("estimates that need consecutive counts fill gaps with a message", {
  panel <- counts_panel(c(5, 6, NA, 8))
  expect_message(filled <- consecutive_counts(panel, "cases", "keep"), "R01 on 2021-01-06")
  expect_equal(filled$cases, c(5, 6, 0, 8))
})

test_that("a gap of more than ten years of days, or 522 longer periods, is not filled", {
  filled <- function(days) {
    data <- data.frame(region = "A", date = march(days), cases = 1)
    nrow(fill_dates(as_panel(data), NULL)$data)
  }
  expect_equal(filled(c(0, 1, 3661)), 3662)
  expect_signal(filled(c(0, 1, 3662)), "after A on 2020-03-01 runs to 2030-03-10")
  expect_equal(filled(14 * c(0, 1, 523)), 524)
  expect_true(signals(filled(14 * c(0, 1, 524))))
})

test_that("filling warns if most steps are long, or four in a row", {
  said <- function(steps, ...) {
    signals_of(clean_panel(one_region(5, cumsum(c(1, steps))), ...))
  }
  expect_match(said(c(1, 2, 2)), "several days apart.*count as 0")
  expect_match(said(c(rep(1, 5), rep(2, 4))), "several days apart")
  for (steps in list(c(2, 3), c(1, 1, 2), c(rep(1, 5), rep(2, 3)))) {
    expect_match(said(steps), "^Repaired")
  }
  expect_no_match(said(c(1, 2, 2), gaps = "spread"), "count as 0")
  expect_equal(said(c(1, 2, 2), gaps = "keep"), "")
})

test_that("totals may differ from the counts by rounding, and start above them", {
  data <- transform(regions_table(A = c(5, 5), B = c(0.1, 0.1)), cum_cases = c(995, 1000, 0.1, 0.2))
  disagrees <- function(error) signals(clean_panel(transform(data, cum_cases = cum_cases + error)))
  expect_false(disagrees(c(0, 0.9e-5, 0, 0.9e-8)))
  expect_true(disagrees(c(0, 1.1e-5, 0, 0)))
  expect_true(disagrees(c(0, 0, 0, 1.1e-8)))
})

test_that("a kept gap stays NA, and a zero is no negative count", {
  cleaned <- quietly(clean_panel(one_region(c(5, NA, 0, 3, -1)), gaps = "keep"))
  expect_equal(cleaned$cases, c(5, NA, 0, 2, 0))
  expect_equal(cleaned$cum_cases, c(5, NA, 5, 7, 7))
  # The 5 cases that only the totals hold stay in the gap, so the report after it is unchanged.
  kept <- clean_series(c(1, NA, NA, 4), c(11, NA, NA, 20), "keep", "keep")
  expect_equal(kept[c("new", "total")], list(new = c(1, NA, NA, 4), total = c(11, NA, NA, 20)))
  scaled <- clean_series(c(0, 4, -2, 6, -4), c(0, 4, 2, 8, 4), "proportional", "zero")
  expect_equal(c(scaled$base[2], scaled$total), c(0, 0, 1, 1, 4, 4))
})

test_that("opening totals can be counted as the first day's", {
  data <- transform(regions_table(A = c(4, 6), B = c(7, 10)), deaths = c(1, 1, NA, 2))
  counts <- counts_from_start(epi_panel(data, cumulative = TRUE))
  expect_equal(c(counts$cases, counts$deaths), c(4, 2, 7, 3, 1, 0, NA, 2))
  expect_signal(consecutive_counts(one_region(c(1, NA, 2)), "cases", "keep"), "Repaired 1 count as")
})
