test_that("a balanced panel has the dates and regions that keep most cases", {
  withr::local_seed(1)
  for (trial in 1:20) {
    spans <- replicate(6, sort(sample(c(1, 1, 2:11, 12, 12), 2)) + 0:1, simplify = FALSE)
    data <- do.call(rbind, Map(function(region, span) {
      data.frame(region, date = march(span[1]:span[2]), cases = runif(diff(span) + 1, 1, 50))
    }, LETTERS[1:6], spans))
    # Try every last date, and then every first one, by plain loops.
    reaching <- function(x, day) x[x$region %in% x$region[x$date == day], ]
    best <- function(options) options[[which.max(vapply(options, function(x) sum(x$cases), 0))]]
    ended <- best(lapply(march(13:1), function(day) subset(reaching(data, day), date <= day)))
    expected <- best(lapply(march(1:13), function(day) subset(reaching(ended, day), date >= day)))
    expect_equal(quietly(clean_panel(data, balanced = TRUE))$cases, expected$cases)
    expect_equal(quietly(reporting_together(as_panel(data)))$cases, ended$cases)
  }
})

test_that("balancing says what it leaves out, and keeps the rest of a panel", {
  panel <- versioned_panel(half_late_versions())[-c(1, 31:55), ]
  said <- signals_of(balanced <- clean_panel(panel, balanced = TRUE))
  expect_match(said, "Left out R02, whose reports do not cover 2021-02-08 to 2021-08-23")
  expect_match(said, "Left out the dates before 2021-02-08")
  expect_silent(nowcast_incidence(balanced))
})

test_that("flat regions that begin to report are no rise, alone or together", {
  joining_panel <- function(level, period, starts) {
    counts <- with_seed(1, matrix(rpois(30 * 40 * 7 / period, level), ncol = 30))
    panel <- counts_panel(counts, period = period)
    weeks_left <- c(rep(Inf, 20), starts)[match(panel$region, unique(panel$region))]
    panel[max(panel$date) - panel$date < 7 * weeks_left, 1:3]
  }
  panels <- list(
    joining_panel(100, 7, rep(3, 10)), joining_panel(1000, 7, 1:10), joining_panel(5, 1, rep(2, 10))
  )
  for (panel in panels) {
    study <- study_of(panel)
    expect_equal(which(study$joined), 21:30)
    expect_says(say_growth(study), "no clear rise or fall")
    expect_signal(aggregate_regions(panel), "R25 and 5 more begin to report")
  }
})

test_that("regions that appear with their first case are part of a rise", {
  counts <- outer(1:12, 1:80 %/% 8, function(week, start) floor(2^(week - start - 1)))
  panel <- counts_panel(counts, period = 7)
  expect_length(joined_regions(panel[panel$cases > 0, ]), 0)
})
