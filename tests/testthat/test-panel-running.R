days <- as.Date("2020-03-01") + 0:39
daily <- data.frame(region = "A", date = days, cases = rep(c(5, 9, 4, 7), 10L))

test_that("counts of the wrong kind get a warning, and those of the right kind none", {
  totals <- transform(daily, cases = cumsum(cases))
  expect_warning(epi_panel(totals), "cumulative = TRUE")
  expect_warning(epi_panel(daily, cumulative = TRUE), "cumulative = FALSE")
  expect_warning(epi_panel(stats::setNames(daily, c("region", "date", "cum_cases"))), "often fall")
  expect_silent(epi_panel(daily))
  expect_silent(epi_panel(totals, cumulative = TRUE))
})

test_that("running totals with a few revisions are told from new counts", {
  totals <- cumsum(replace(rep(c(12, 23, 15, 30), 5), c(5, 8, 11, 14, 18), -2))
  data <- data.frame(region = "A", date = days[1:20], cases = totals)
  expect_equal(following_advice(data, reader = epi_panel)$cum_cases, totals)
})


# How read_panel() takes one series: `FALSE`, `TRUE` or "year".
read_as <- function(cases, date = days[1] + seq_along(cases)) {
  panel_spec(quietly(read_panel(data.frame(date, cases))))$arguments$cumulative
}

test_that("clear running totals are read as such, with a message", {
  data <- simulated_counts()
  expect_message(panel <- read_panel(as_totals(data)), "as running totals")
  expect_equal(panel$cases, replace(data$cases, c(1, 41, 81), NA))
  means <- list(rep(3, 60), rep(5000, 90), 800 * stats::dnorm(1:70, 30, 12) * 30)
  for (seed in 1:4) {
    for (mean in means) {
      expect_true(read_as(cumsum(with_seed(seed, stats::rnbinom(length(mean), 8, mu = mean)))))
    }
  }
})

test_that("new counts that merely grow stay new", {
  for (seed in 1:4) {
    for (mean in list(20 * 1.15^(1:35), 1000 * 1.05^(1:50), 1e4 + 500 * 1:40)) {
      expect_false(read_as(with_seed(seed, stats::rpois(length(mean), mean))))
      expect_false(read_as(with_seed(seed, stats::rnbinom(length(mean), 50, mu = mean))))
    }
  }
  for (smooth in list(1:40, round(10 * 1.1^(1:40)), 1.1^(1:40))) expect_false(read_as(smooth))
})

test_that("rising counts are doubted until the user settles it, and a name can", {
  rising <- transform(daily, cases = round(10 * 1.1^(1:40)))
  expect_warning(read_panel(rising), "hardly ever fall")
  expect_silent(read_panel(rising, cumulative = FALSE))
  totals <- stats::setNames(as_totals(simulated_counts()), c("region", "date", "new_cases"))
  expect_warning(panel <- read_quietly(totals), "hardly ever fall")
  expect_equal(panel$cases, totals$new_cases)
  named <- stats::setNames(daily, c("region", "date", "total_cases"))
  expect_equal(following_advice(named)$cases, daily$cases)
})

test_that("a rare count follows the others only if it hardly falls", {
  data <- as_totals(simulated_counts())
  data$deaths <- rep(rep(0:1, each = 20), 3)
  expect_equal(sum(read_quietly(data)$deaths, na.rm = TRUE), 3)
  data$deaths <- rep(0:1, 60)
  panel <- read_quietly(data)
  expect_equal(panel$deaths, data$deaths)
  expect_equal(panel_spec(panel)$arguments$cumulative, list(cases = TRUE, deaths = FALSE))
  expect_equal(read_panel(data, cumulative = c(cases = TRUE, deaths = FALSE)), panel)
})

test_that("totals that restart each year, or each season, give back their new counts", {
  expect_equal(sum(read_quietly(input_file("year-to-date"))$cases), 4710)
  mondays <- as.Date("2018-12-31") + 7 * 0:180
  new <- with_seed(1, stats::rpois(181, 40))
  restarted <- function(year) data.frame(date = mondays, cases = ave(new, year, FUN = cumsum))
  by_year <- restarted(format(mondays, "%G"))
  expect_equal(read_quietly(by_year)$cases, new)
  expect_equal(read_quietly(by_year[-(1:9), ])$cases, c(NA, new[-(1:10)]))
  expect_equal(read_quietly(restarted(format(mondays + 92, "%G")))$cases[-1], new[-1])
  expect_equal(following_advice(by_year, NULL, reader = epi_panel)$cases, new)
  expect_warning(read_panel(by_year, cumulative = TRUE), "cumulative = \"year\"")
})

test_that("one report of zero is no restart, even on New Year's Day", {
  totals <- cumsum(with_seed(1, stats::rpois(80, 40)))
  expect_true(read_as(replace(totals, 40, 0), as.Date("2021-01-01") + -39:40))
})

test_that("what rows without a region held is their last total", {
  expect_signal(
    read_panel(input_file("left-out-count")),
    "The counts left out with them are: cases 282."
  )
})

test_that("a moving average of rising counts is not taken for totals", {
  for (seed in 1:6) {
    counts <- with_seed(seed, stats::rnbinom(60, 200, mu = 8000 * 1.03^(1:60)))
    expect_false(read_as(round(trailing_sums(counts, 7) / 7)[-(1:6)]))
  }
  named <- data.frame(date = days, cases_7day_avg = cumsum(daily$cases))
  expect_equal(quietly(read_panel(named))$cases, named$cases_7day_avg)
})

test_that("one New Year is enough for monthly totals, and other restarts are only said", {
  months <- seq(as.Date("2020-01-01"), by = "month", length.out = 18)
  new <- with_seed(1, stats::rnbinom(18, 5, mu = 500))
  expect_equal(read_as(ave(new, format(months, "%Y"), FUN = cumsum), months), "year")
  data <- simulated_counts(days = 100)
  data$cases <- ave(data$cases, data$region, format(data$date, "%m"), FUN = cumsum)
  expect_warning(read_quietly(data), "sometimes restart")
})
