test_that("a case worked by hand", {
  numbers <- reproduction_number(counts_panel(c(10, 20, 40, 80)), c(0, 1), window = 2)
  expect_equal(numbers$estimate, c(61 / 30.2, 121 / 60.2))
  expect_equal(numbers$date, as.Date("2021-01-06") + 0:1)
})

test_that("it agrees with EpiEstim", {
  withr::local_envvar(TZ = "UTC")
  skip_if_not_installed("EpiEstim")
  counts <- wave_counts(60, c(3, 300))
  numbers <- reproduction_number(counts_panel(counts), c(mean = 4.7, sd = 2.9))
  config <- EpiEstim::make_config(mean_si = 4.7, std_si = 2.9, t_start = 2:54, t_end = 8:60)
  for (region in 1:2) {
    cases <- counts[, region]
    peer <- suppressWarnings(EpiEstim::estimate_R(cases, "parametric_si", config = config))
    ours <- numbers[numbers$region == sprintf("R%02d", region), ]
    expect_equal(
      unname(as.list(ours)[c("estimate", "std.error", "conf.low", "conf.high")]),
      unname(as.list(peer$R)[c("Mean(R)", "Std(R)", "Quantile.0.025(R)", "Quantile.0.975(R)")])
    )
  }
})

test_that("steady weekly counts give one, and no cases give no estimate", {
  numbers <- reproduction_number(counts_panel(cbind(rep(1e4, 12), 0), period = 7))
  expect_equal(numbers$estimate[11], 1, tolerance = 1e-3)
  expect_true(all(is.na(numbers$estimate[numbers$region == "R02"])))
})

test_that("short regions and bad arguments are named", {
  panel <- counts_panel(wave_counts(20))
  expect_warning(numbers <- reproduction_number(panel[-(1:15), ]), "R01")
  expect_equal(failures(numbers)$region, "R01")
  expect_refusal(reproduction_number(panel, window = 20), "needs 21")
  expect_refusal(reproduction_number(panel, c(mean = 1, sd = 1)), "generation")
  expect_refusal(reproduction_number(panel, prior = 5), "prior")
  expect_refusal(reproduction_number(panel, level = 95), "level")
})

test_that("the doubling time is that of the counts, and weight on day 0 warns", {
  panel <- quietly(one_region(round(100 * 2^(1:80 / 5)), cumulative = FALSE))
  expect_equal(tail(reproduction_number(panel), 1)$doubling_time, 5, tolerance = 1e-3)
  expect_warning(reproduction_number(panel, c(0.3, 0.4, 0.3)), class = "epispread_day_zero")
})

test_that("the prior and the level enter the gamma posterior", {
  panel <- counts_panel(c(10, 20, 40))
  numbers <- reproduction_number(panel, c(0, 1), 1, level = 0.8, prior = c(mean = 2, sd = 0.5))
  expect_equal(numbers$conf.low, qgamma(0.1, 16 + c(20, 40), 8 + c(10, 20)))
  expect_equal(numbers$conf.high, qgamma(0.9, 16 + c(20, 40), 8 + c(10, 20)))
  expect_equal(numbers$growth_rate, log(numbers$estimate))
  for (bad in c(0, 1.5)) expect_refusal(reproduction_number(panel, window = bad), "window")
})

test_that("there is no estimate until a mean generation has passed", {
  panel <- counts_panel(rep(10, 5))
  numbers <- reproduction_number(panel, c(0, 0.5, 0, 0, 0, 0.5), 1)
  expect_equal(is.na(numbers$estimate), c(TRUE, TRUE, FALSE, FALSE))
  expect_refusal(reproduction_number(panel, 1), "all its weight on day 0")
  expect_warning(generation_weights(c(0.00123, 0.99877), NULL), "0.12% of its weight")
  expect_equal(generation_weights(c(0.001, 0.999), NULL), c(0.001, 0.999))
})

test_that("growth and the number solve the Euler-Lotka equation", {
  curve <- growth_curve(c(0, 0.2, 0.5, 0.3))
  rates <- c(-3, -0.1, NA, 0.3, 3)
  numbers <- 1 / (0.2 * exp(-rates) + 0.5 * exp(-2 * rates) + 0.3 * exp(-3 * rates))
  expect_equal(curve$number(rates), numbers, tolerance = 1e-6)
  expect_equal(curve$growth(numbers), rates, tolerance = 1e-6)
})

test_that("the plot draws the default estimate in its band, against 1", {
  panel <- counts_panel(wave_counts(20, 100))
  numbers <- reproduction_number(panel)
  expect_equal(numbers, reproduction_number(panel, c(mean = 4.7, sd = 2.9), 7))
  drawn <- drawn_layers(autoplot(numbers))
  expect_equal(drawn$line$y, numbers$estimate)
  expect_equal(drawn$ribbon$ymin, numbers$conf.low)
  expect_equal(drawn$hline$yintercept, 1)
})

test_that("the smooth method says when it assumes the generation interval of COVID-19", {
  panel <- simulate_panel(2, 60, seed = 1)
  said <- function(...) capture_messages(reproduction_number(panel, ..., method = "smooth"))
  expect_match(said(), "early COVID-19", all = FALSE)
  expect_no_match(said(generation = c(mean = 12, sd = 3)), "COVID-19")
})

window_study <- function(weights = c(0, 1), period = 1, overdispersion = FALSE) {
  list(
    weights = weights, mean_generation = mean_days(weights), window = 1, level = 0.9,
    period = period, overdispersion = overdispersion, prior_shape = 1, prior_rate = 0.2
  )
}

weekday_shares <- function(cases) {
  .Call(C_r_daily_reproduction, as.double(cases), window_study(overdispersion = TRUE))$weekday_share
}

test_that("an estimated overdispersion widens the interval as t does, from one degree of freedom", {
  cases <- c(10, 30, 15, 40, 22, 9, 31, 18, 25, 12, 36)
  posterior <- daily_reproduction(cases, NULL, window_study(overdispersion = TRUE))
  # Each day after the first adds half a degree of freedom.
  days <- take_rows(posterior, c(2, 11))
  widening <- qt(0.95, c(1, 5)) / qnorm(0.95)
  shape <- (days$estimate / (days$std.error * widening))^2
  expect_equal(days$conf.high, qgamma(0.95, shape, shape / days$estimate))
})

test_that("a nowcast's relative error adds to the posterior's in quadrature", {
  posterior <- list(
    estimate = c(2, 2), std.error = c(0.6, 0.6), conf.low = 2 * exp(-c(0.5, 0.5)),
    conf.high = 2 * exp(c(0.5, 0.5)), cases = c(10, 10)
  )
  widened <- .Call(C_r_widen_posterior, posterior, c(0, 4), window_study())
  expect_equal(widened$std.error, c(0.6, 1))
  expect_equal(log(widened$conf.high / 2), sqrt(0.25 + c(0, 0.4 * qnorm(0.95))^2))
  expect_equal(widened$conf.low * widened$conf.high, c(4, 4))
})

test_that("with overdispersion the intervals cover under noise and a weekday pattern", {
  withr::local_seed(1)
  weights <- delay_weights(c(mean = 4.7, sd = 2.9), 1, 1)[2:31]
  y <- matrix(500, 130, 30)
  for (t in 31:130) y[t, ] <- rnbinom(30, 10, mu = drop(weights %*% y[t - 1:30, ]))
  y <- round(y * rep_len(c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5), 130))
  panel <- data.frame(region = c(col(y)), date = as.Date("2020-01-01") + c(row(y)), cases = c(y))
  coverage <- function(...) {
    numbers <- subset(quietly(reproduction_number(panel, ...)), date > "2020-03-01")
    mean(numbers$conf.low < 1 & 1 < numbers$conf.high)
  }
  expect_lt(coverage(), 0.4)
  expect_gt(coverage(overdispersion = TRUE), 0.9)
})

test_that("a steady weekday pattern is found", {
  pattern <- c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5)
  expect_equal(tail(weekday_shares(rep(1000 * pattern, 12)), 7), pattern, tolerance = 0.04)
})

test_that("a weekday's share comes from the same weekday in the six weeks before", {
  cases <- c(wave_counts(70, 20))
  ratio <- vapply(64:70, function(day) {
    earlier <- day - 7 * 1:6
    level <- vapply(earlier, function(t) mean(cases[t + -3:3]), 1)
    (sum(cases[earlier] / (level + 1)) + 0.5) / (sum(level / (level + 1)) + 0.5)
  }, 1)
  expect_equal(weekday_shares(cases)[70], ratio[7] / mean(ratio))
})

test_that("overdispersed estimates of simulated days are as recorded", {
  counts <- wave_counts(70, c(2, 300, 300))
  counts[1:12, 1] <- 0
  counts[seq(7, 70, 7), 3] <- 0
  estimate <- function(window) {
    panel <- counts_panel(counts)
    numbers <- quietly(reproduction_number(panel, window = window, overdispersion = TRUE))
    rowsum(as.matrix(numbers[3:6]), numbers$region, na.rm = TRUE)
  }
  expect_figures(lapply(c(days_3 = 3, days_7 = 7, days_35 = 35), estimate))
})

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
  grid <- list(rates = c(-0.1, 0, 0.1), numbers = exp(7 * c(-0.1, 0, 0.1)))
  study <- window_study(weights = c(numeric(7), 1), period = 7)
  implied <- .Call(C_r_coarse_growth, c(10, 30, 20), rep(7, 3), grid, study)$implied
  expect_equal(implied, outer(c(0, 10, 30), exp(7 * grid$rates)))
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
