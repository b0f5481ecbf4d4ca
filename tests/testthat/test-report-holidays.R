# Weeks from Monday 4 January 2021, with the counts of the weeks that start on some dates halved.
dipping_weeks <- function(counts, dips) {
  panel <- counts_panel(counts, period = 7)
  panel$cases <- round(panel$cases * ifelse(format(panel$date) %in% dips, 0.55, 1))
  panel[1:3]
}

test_that("a dip at Christmas is no fall", {
  rising <- 20 * 1.25^pmax(1:52 - 36, 0)
  study <- quietly(study_of(dipping_weeks(rising, "2021-12-27")))
  expect_equal(study$holidays, as.Date("2021-12-27"))
  expect_says(say_growth(study), "were rising before the holidays")
  expect_says(say_outlook(study), "leaves out the holiday")
  expect_says(say_care(study), "dated 27 December 2021 are attributed to holidays")
  for (counts in list(rising, 500 - 1:52 %% 2, 9000 * 0.8^pmax(1:52 - 40, 0))) {
    expect_length(quietly(study_of(dipping_weeks(counts, "")))$holidays, 0)
  }
})

test_that("the forecast does not start from the dip of one of the user's holidays", {
  panel <- dipping_weeks(with_seed(1, stats::rpois(30, 1000)), "2021-07-26")
  next_week <- function(...) quietly(study_of(panel, ...))$outlook$total$median[1]
  expect_equal(next_week(holidays = as.Date("2021-07-28")), 1000, tolerance = 0.15)
  expect_lt(next_week(), 800)
})

test_that("holidays come from the user, and from earlier years", {
  steady <- rep(500, 120)
  holidays <- function(dips, ...) format(study_of(dipping_weeks(steady, dips), ...)$holidays)
  expect_equal(holidays("2023-04-10"), character())
  expect_equal(holidays("2023-04-10", holidays = as.Date("2023-04-16")), "2023-04-10")
  expect_equal(holidays(c("2021-04-12", "2022-04-11", "2023-04-10")), "2023-04-10")
  expect_equal(holidays(c("2022-04-11", "2023-04-10")), character())
  # The year before had no dip at its end, so this one is no holiday.
  expect_equal(holidays("2022-12-26"), character())
  expect_equal(holidays(c("2021-12-27", "2022-12-26")), "2022-12-26")
  expect_length(study_of(monthly_panel(c(rep(50, 11), 30)))$holidays, 0)
})

test_that("a week starts on its Monday, ends on its Saturday, and may do either on a Sunday", {
  holds <- function(first) holds_any(as.Date(first) + c(0, 7), as.Date("2023-04-12"), 7)
  expect_equal(holds("2023-04-10"), c(TRUE, FALSE))
  expect_equal(holds("2023-04-08"), c(FALSE, TRUE))
  expect_equal(holds("2023-04-09"), c(TRUE, TRUE))
  expect_equal(holds_any(as.Date("2023-04-08") + 0:2, as.Date("2023-04-08"), 1), 0:2 == 0)
})
