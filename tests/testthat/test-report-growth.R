test_that("the verdict follows the counts", {
  verdict <- function(weekly) say_growth(study_of(growing_panel(rep(weekly, 2))))
  expect_says(verdict(2), "Cases are rising")
  expect_says(verdict(2), "double in 7 days")
  expect_says(verdict(0.7), "Cases are falling")
  expect_says(say_growth(study_of(counts_panel(rep(100, 50)))), "no clear rise or fall")
  expect_says(
    say_where(study_of(growing_panel(c(2, 2, 0.6)))), "rising in 2 and clearly falling in 1"
  )
})

test_that("a region that stops reporting makes no fall", {
  panel <- growing_panel(rep(1, 8), c(9000, rep(1000, 7)))
  panel <- panel[panel$region != "R01" | panel$date <= max(panel$date) - 7, ]
  expect_equal(study_of(panel)$trends$total$ratio, 1, tolerance = 0.05)
})

test_that("the growth of simulated days, weeks and months reads as recorded", {
  studies <- lapply(c("day", "week", "month"), simulated_study)
  expect_page(unlist(lapply(studies, function(study) c(say_growth(study), say_where(study)))))
  weekly <- study_of(simulated_study("week")$panel, generation = c(mean = 14, sd = 4))
  recent <- tail(weekly$total, 26)
  numbers <- quietly(reproduction_number(recent, c(mean = 14, sd = 4), method = "smooth"))
  expect_says(say_growth(weekly), do.call(sprintf, c(
    "each case leads to %.2f others (the reproduction number R; 95%% interval %.2f to %.2f).",
    tail(numbers, 1)[c("estimate", "conf.low", "conf.high")]
  )))
})

test_that("up to three regions with cases are named, and silent ones are not counted", {
  where <- function(cases) say_where(study_of(counts_panel(matrix(cases, 14, 6, byrow = TRUE))))
  expect_says(where(c(100, 400, 200, 300, 0, 0)), "in R02 (28.0), R04 (21.0) and R03 (14.0).")
  expect_says(where(c(100, 0, 0, 0, 0, NA)), "Of 1 region with enough cases for a trend,")
  expect_says(where(c(1, 0, 0, 0, 0, 0)), "per 100,000 in the last week were in R01 (0.1).")
  expect_says(where(0), "enough recent counts to estimate its own trend.</p>")
})

test_that("R rests on the last 100 days, or 26 longer periods", {
  for (period in c(1, 7)) {
    panel <- counts_panel(wave_counts(110, 100), period = period)
    generation <- c(mean = 60, sd = 40)
    recent <- panel[seq(to = 110, length.out = if (period == 1) 100 else 26), ]
    expected <- quietly(reproduction_number(recent, generation, method = "smooth"))$estimate
    expect_equal(study_of(panel, generation = generation)$trends$total$estimate, tail(expected, 1))
  }
})

test_that("there is no R for a disease whose generation interval nobody gave", {
  panel <- growing_panel(c(1.3, 1.3))
  says_r <- function(...) {
    study <- study_of(panel, ...)
    c(any(grepl("number R;", say_growth(study))), "R" %in% names(trend_columns(study)))
  }
  expect_equal(c(says_r(), says_r(generation = c(mean = 14, sd = 4))), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("direction, growth and R agree, and steady counts are seldom called rising or falling", {
  withr::local_seed(1)
  trends <- do.call(rbind, lapply(rep(c(0.93, 1, 1, 1, 1.07), 8), function(growth) {
    counts <- stats::rnbinom(26, 50, mu = 400 * growth^(1:26 - 13))
    study <- quietly(study_of(counts_panel(counts, period = 7)))
    cbind(study$trends$total, steady = growth == 1)
  }))
  expect_equal(trends$trend, (trends$conf.low > 1) - (trends$conf.high < 1))
  expect_equal(trends$ratio, 2^(7 / trends$doubling_time))
  expect_lt(mean(trends$trend[trends$steady] != 0), 0.15)
})

test_that("a short series, a slow trend and a week against the trend have their sentences", {
  expect_says(say_growth(study_of(counts_panel(1:4))), "too short, to show a trend")
  doubling <- function(days, trend = 1) say_doubling(list(doubling_time = days, trend = trend))
  expect_equal(doubling(-89.4, -1), ", at which cases halve in 89 days")
  expect_null(c(doubling(90.1), doubling(10, 0)))
  said <- function(last, ratio, trend) {
    total <- list(ratio = ratio, low = 0.5, high = 2, trend = trend, doubling_time = 99)
    say_trend(total, study_of(counts_panel(c(100, last), period = 7)))
  }
  expect_match(said(90, 1.1, 1), "^One week can go against the trend, which is [+]10% a week")
  expect_match(said(130, 1.1, 0), "^The counts vary too much")
  expect_match(said(110, 1.1, 0), "^The trend is")
})

test_that("the limits beside a clear trend differ from no change", {
  study <- study_of(counts_panel(c(100, 110), period = 7), generation = c(mean = 5, sd = 2))
  said <- function(trend) {
    say_trend(study = study, list(
      ratio = 1.1, low = 1.003, high = 1.2, trend = trend, doubling_time = 99, estimate = 1.07,
      conf.low = 1.002, conf.high = 1.14
    ))
  }
  expect_match(said(1), "interval [+]0.3% to [+]20%.* 1.070 others .* 1.002 to 1.140")
  expect_match(said(0), "interval 0% to [+]20%.* 1.07 others .* 1.00 to 1.14")
})

test_that("no direction is given when the last counts have left the trend", {
  headline <- function(...) {
    counts <- with_seed(1, stats::rpois(3 * length(c(...)), c(...)))
    page_text(say_growth(quietly(study_of(counts_panel(matrix(counts, ncol = 3), period = 7)))))[1]
  }
  expect_no_match(headline(100 * 1.3^(1:15), 4000, 2500), "rising")
  expect_match(headline(50 * 1.2^(1:14) * c(1, 0.8), 20), "departed from their recent trend")
  expect_match(headline(50 * 1.2^(1:14), 0, 0), "were at zero in the last week")
})

test_that("a region that starts to report makes no rise", {
  counts <- with_seed(1, matrix(stats::rpois(160, 200), 40))
  counts[1:38, 1] <- NA
  study <- study_of(counts_panel(counts, period = 7))
  expect_equal(page_text(say_growth(study))[1], "Cases show no clear rise or fall.")
  expect_says(say_care(study), "The trend leaves out R01, which began to report later")
  expect_length(say_unusual_regions(study), 0)
})
