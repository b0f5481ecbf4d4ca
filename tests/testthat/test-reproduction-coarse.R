test_that("weeks and months give the daily answer on exponential growth", {
  dates <- as.Date("2020-06-01") + 0:364
  for (generation in list(c(mean = 4.7, sd = 2.9), c(mean = 2.6, sd = 1.3), c(mean = 15, sd = 5))) {
    weights <- delay_weights(generation, 1, 1)
    for (number in c(0.7, 1, 1.5, 3)) {
      rate <- uniroot(
        function(r) number * sum(weights * exp(-r * (seq_along(weights) - 1))) - 1, c(-0.2, 1),
        tol = 1e-10
      )$root
      days <- 1:183
      daily <- data.frame(
        region = "A", date = dates[days], cases = 1e5 * exp(rate * (days - 183 * (rate < 0)))
      )
      for (period in c("week", "month")) {
        last <- tail(quietly(reproduction_number(aggregate_dates(daily, period), generation)), 1)
        expect_equal(last$estimate, number, tolerance = 0.01)
        expect_lt(abs(last$growth_rate - rate), 0.002)
      }
    }
  }
})

test_that("a month has the days after its first, or those before its last", {
  firsts <- as.Date(c("2021-02-01", "2021-03-01"))
  expect_equal(period_days(firsts, month_days), c(28, 31))
  expect_equal(period_days(firsts - 1, month_days), c(31, 28))
})

test_that("with a generation of one period, a count implies the next at the rate's growth", {
  for (rate in c(-0.1, 0, 0.1)) {
    implied <- implied_counts(c(10, 30, 20), rep(7, 3), rate, c(numeric(7), 1))
    expect_equal(implied, c(0, 10, 30) * exp(7 * rate))
  }
})

test_that("estimates of simulated weeks and months are as recorded", {
  counts <- seasonal_counts(0.6, c(8, 2000))
  estimate <- function(panel, ...) {
    numbers <- quietly(reproduction_number(panel, ...))
    rowsum(as.matrix(numbers[3:7]), numbers$region, na.rm = TRUE)
  }
  weeks <- counts_panel(counts, period = 7)
  expect_figures(list(
    weeks = estimate(weeks), overdispersed = estimate(weeks, window = 2, overdispersion = TRUE),
    slow = estimate(weeks, c(mean = 20, sd = 8), level = 0.5, prior = c(mean = 2, sd = 0.5)),
    months = estimate(monthly_panel(counts), overdispersion = TRUE),
    extreme = estimate(counts_panel(c(1, 1e9, 1e9, 0, 0, 5), period = 7))
  ))
})
