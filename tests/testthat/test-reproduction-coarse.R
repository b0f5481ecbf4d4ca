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
