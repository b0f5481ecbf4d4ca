test_that("December's week 1 is noticed, and moved to its own week on request", {
  file <- input_file("calendar-year-and-week")
  expect_equal(following_advice(file)$cases, rep(70, 60))
  expect_equal(read_quietly(file, weeks = "iso")$cases[1], 90)
})

test_that("calendar years give back the ISO weeks of steady days, and true ISO years no doubt", {
  days <- seq(as.Date("2019-12-02"), as.Date("2025-02-02"), 1)
  weekly <- function(year) {
    labels <- data.frame(year = format(days, year), week = format(days, "%V"), cases = 10)
    aggregate(cases ~ year + week, labels, sum)
  }
  panel <- read_quietly(weekly("%Y"), weeks = "calendar")
  expect_equal(panel$date, days[seq(1, length(days), 7)])
  expect_equal(panel$cases, rep(70, nrow(panel)))
  iso <- weekly("%G")
  iso$cases <- with_seed(1, stats::rnbinom(nrow(iso), 20, mu = 200))
  expect_equal(sum(read_quietly(iso)$cases), sum(iso$cases))
  expect_refusal(read_panel(simulated_counts(), weeks = "calendar"), "a year and a week")
})
