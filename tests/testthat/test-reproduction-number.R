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
  expect_equal(t_widening(0.9, c(0.5, 5)), qt(0.95, c(1, 5)) / qnorm(0.95))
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
