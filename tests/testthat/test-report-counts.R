weekly_study <- function(...) study_of(counts_panel(cbind(...), period = 7))

test_that("the counts are the source's, of all regions and before any cleaning", {
  corrected <- c(rep(20, 6), 30, 26, 60, -4)
  study <- weekly_study(corrected, c(rep(5, 6), 4, 3, 6, 40), c(rep(1, 8), NA, NA), 0, 0, 0)
  expect_equal(say_counts(study), paste(
    "The last 4 weeks had 35, 30, 66 and 36 reported cases.",
    "The latest is a change of \u221245% from the one before. "
  ))
  days <- study_of(counts_panel(1:17))
  expect_equal(c(days$blocks$reported), c(sum(4:10), sum(11:17)))
  expect_equal(days$blocks$date, days$end - c(7, 0))
  expect_equal(percent_change(c(0.5, 1.004, 21)), c("\u221250%", "0%", "+2,000%"))
})

test_that("a clear change, and a positive share, never print as 0%", {
  expect_equal(
    percent_change(c(1.004, 0.99997, 1.3, 1.004), clear = c(TRUE, TRUE, TRUE, FALSE)),
    c("+0.4%", "\u22120.003%", "+30%", "0%")
  )
  expect_equal(percent_of(c(0, 0.004, 0.006, 12)), c("0%", "less than 1%", "1%", "1,200%"))
  expect_says(say_level(weekly_study(c(7000, 9))), "is less than 1% of the highest")
})

test_that("a table that lists only cases counts every region, and finds the most affected", {
  counts <- with_seed(1, matrix(stats::rpois(70 * 12, 0.1), 70))
  counts[c(1, 70), 1] <- 1
  counts[66, 7] <- 9
  panel <- counts_panel(counts)[1:3]
  expect_warning(study <- study_of(panel[panel$cases > 0, ]), "taken to have no cases")
  expect_says(say_counts(study), in_words(c(rowsum(rowSums(counts[43:70, ]), rep(1:4, each = 7)))))
  expect_says(say_where(study), "most cases in the last week were in R07 (")
})

test_that("the level is set against the highest so far and against earlier years", {
  counts <- c(rep(100, 52), rep(200, 52), rep(50, 8), 900, 600)
  counts[c(9, 62)] <- c(140, 300)
  study <- weekly_study(counts)
  expect_equal(page_text(say_level(study)), paste(
    "The last week's count is 67% of the highest before it (900, in the week dated 27 February",
    "2023). It is 2.0 times the highest of any earlier year (300). At this time of year, a week in",
    "the 2 earlier years typically had 170 cases, and at most 300."
  ))
  unusual <- function(last) say_unusual(weekly_study(replace(counts, 114, last)))
  expect_match(unusual(961), "highest level so far")
  expect_match(unusual(335), "above the peak of any earlier year")
  expect_null(unusual(334))
  expect_match(say_unusual(weekly_study(replace(counts, 80, 5000))), "at this time")
  expect_says(say_level(weekly_study(c(40, 20))), "50% of")
  expect_says(say_level(weekly_study(c(40, 20))), "no earlier year")
  expect_null(say_level(weekly_study(c(0, 0, 0))))
  new_year <- transform(counts_panel(round(20 * 1.3^(1:12)), period = 7), date = date - 7)
  expect_no_match(say_level(study_of(new_year)), "any earlier year")
  expect_match(say_counts(study_of(counts_panel(1:3))), "^The last 3 days had 6 ")
})

test_that("regions at an unusual level are named, if they have ten cases", {
  steady <- rep(c(20, 90, 20), c(30, 1, 29))
  study <- weekly_study(c(steady, 110), c(steady, 30), c(steady, 28), c(0 * steady, 9))
  expect_equal(say_unusual_regions(study), paste(
    " In R01, cases are at their highest so far.",
    "In R02, cases are higher than at this time of any earlier year."
  ))
})

test_that("a source that has stopped, and one that reports now and then, are told", {
  stopped <- counts_panel(c(rep(80, 8), 0, 0, 0, 0), period = 7)
  expect_warning(study <- study_of(stopped), "no cases, although a recent week had 80")
  expect_length(study$doubts, 1)
  days <- cumsum(rep(c(3, 5, 4, 2), 6))
  totals <- data.frame(region = "A", date = as.Date("2021-03-01") + days, cases = 100 * days)
  study <- quietly(study_of(quietly(epi_panel(totals, cumulative = TRUE))))
  expect_equal(study$trends$total$ratio, 1, tolerance = 0.01)
  expect_equal(study$outlook$total$median, c(700, 700), tolerance = 0.05)
  expect_says(say_level(study), "shared out over the dates that it covers, is 100% of")
})

test_that("levels are rates if most regions have a population, with a decimal below 100", {
  level <- function(cases, people) {
    study <- list(
      levels = list(regions = list(now = cases)), panel = list(population = people),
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
