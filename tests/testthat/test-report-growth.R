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

test_that("the interval of a change covers overdispersed days and weeks", {
  counts <- with_seed(1, matrix(stats::rnbinom(182 * 500, 8, mu = 300), 182))
  for (width in c(1L, 7L)) {
    change <- block_change(utils::tail(counts, 26 * width), width)
    expect_equal(mean(change$trend == 0), 0.95, tolerance = 0.04)
  }
})

test_that("a region that stops reporting makes no fall", {
  panel <- growing_panel(rep(1, 8), c(9000, rep(1000, 7)))
  panel <- panel[panel$region != "R01" | panel$date <= max(panel$date) - 7, ]
  expect_equal(study_of(panel)$growth$total$ratio, 1, tolerance = 0.05)
})

test_that("weekly counts of an unknown disease get no R unless its interval is given", {
  panel <- counts_panel(seasonal_counts(0.5), period = 7)
  expect_match(study_of(panel)$numbers, "generation interval")
  expect_gt(study_of(panel, generation = c(mean = 14, sd = 4))$numbers$total$estimate, 0)
})

test_that("the limits of a change are those of Poisson noise, or of the scatter if that is more", {
  limits <- function(counts, width) unlist(block_change(cbind(counts), width)[c("low", "high")])
  steady <- limits(rep(c(10, 20), each = 7), 7)
  expect_same(steady, 140.5 / 70.5 * exp(qnorm(c(0.025, 0.975)) * sqrt(1 / 140.5 + 1 / 70.5)))
  week <- 1000 + 100 * -3:3
  scattered <- limits(c(rep(1000, 7), week), 7)
  expect_same(scattered, exp(qt(c(0.025, 0.975), 6) * sd(week) * sqrt(7) / 7000.5))
  # Each second difference of the logarithms is 2 in size.
  zigzag <- limits(exp(c(5, 6, 5, 6, 5, 6)) - 0.5, 1)
  expect_same(zigzag, exp(1 + qt(c(0.025, 0.975), 2) * 2 / qnorm(0.75) / sqrt(3)))
  expect_equal(block_change(rbind(1, 0:1, 5), 1)$ratio, c(NA, 5))
  expect_equal(percent_change(c(0.5, 1.004, 21)), c("\u221250%", "0%", "+2,000%"))
})

test_that("a steady drift, a short series and a slow trend have their sentences", {
  finding <- function(...) page_text(say_growth(study_of(counts_panel(c(...), period = 7))))[1]
  expect_equal(finding(90, 91, 92, 93), "Cases in R01 have risen three weeks running.")
  expect_equal(finding(93, 92, 91, 90), "Cases in R01 have fallen three weeks running.")
  expect_equal(finding(90, 91, 91, 93), "Cases in R01 show no clear rise or fall.")
  expect_says(say_growth(study_of(counts_panel(1:13))), "too short to compare one week")
  doubling <- function(days, trend = sign(days)) {
    weekly <- list(width = 1, index = list(period = 7))
    say_doubling(list(ratio = 2^(7 / days), trend = trend), weekly)
  }
  expect_equal(doubling(-89.4), ", at which cases halve in 89 days")
  expect_null(c(doubling(90.1), doubling(10, 0), doubling(0, 1)))
})

test_that("levels are rates if most regions have a population, with a decimal below 100", {
  level <- function(cases, people) {
    study <- list(
      growth = list(regions = list(blocks = rbind(0, cases))), panel = list(population = people),
      index = list(last = seq_along(cases))
    )
    found <- latest_levels(study)
    paste(found$format(found$value[1]), found$name, found$rate)
  }
  expect_equal(level(c(99, 5, 5), c(1e5, 1e5, NA)), "99.0 cases per 100,000 TRUE")
  expect_equal(level(c(100, 5), c(1e5, 1e5)), "100 cases per 100,000 TRUE")
  expect_equal(level(c(99, 5), c(1e5, 4)), "99 cases FALSE")
  expect_equal(level(99, NULL), "99 cases FALSE")
})

test_that("the growth of simulated days, weeks and months reads as recorded", {
  studies <- lapply(c("day", "week", "month"), simulated_study)
  expect_page(unlist(lapply(studies, function(study) c(say_growth(study), say_where(study)))))
  weekly <- study_of(simulated_study("week")$panel, generation = c(mean = 14, sd = 4))
  recent <- tail(weekly$total, 26)
  numbers <- quietly(reproduction_number(recent, c(mean = 14, sd = 4), method = "smooth"))
  expect_equal(say_number(weekly), do.call(sprintf, c(
    "Each case leads to %.2f others (R; %.2f to %.2f).",
    tail(numbers, 1)[c("estimate", "conf.low", "conf.high")]
  )))
})

test_that("up to three regions with cases are named, and silent ones are not counted", {
  where <- function(cases) say_where(study_of(counts_panel(matrix(cases, 14, 6, byrow = TRUE))))
  expect_says(where(c(100, 400, 200, 300, 0, 0)), "in R02 (28.0), R04 (21.0) and R03 (14.0).")
  expect_says(where(c(100, 0, 0, 0, 0, NA)), "Of 5 regions with recent reports, cases")
  expect_says(where(c(1, 0, 0, 0, 0, 0)), "per 100,000 in R01 (0.1).")
  expect_says(where(0), "falling in none. </p>")
})

test_that("R rests on the last 100 days, or 26 longer periods", {
  for (period in c(1, 7)) {
    panel <- counts_panel(wave_counts(110, 100), period = period)
    generation <- c(mean = 60, sd = 40)
    recent <- panel[seq(to = 110, length.out = if (period == 1) 100 else 26), ]
    expected <- quietly(reproduction_number(recent, generation, method = "smooth"))$estimate
    expect_equal(study_of(panel, generation = generation)$numbers$total$estimate, tail(expected, 1))
  }
})
