test_that("every row has its status", {
  steady <- with_seed(1, rpois(28, 1000))
  data <- regions_table(A = c(steady, 10), B = c(NA, NA, 5, NA, rep(5, 25)))
  status <- quietly(observed_counts(data))$.status
  expect_equal(
    as.character(status[c(28:34, 58)]),
    c(
      "reported", "provisional", "not begun", "not begun", "reported", "absent", "reported",
      "provisional"
    )
  )
  festive <- without_holidays(quietly(observed_counts(data)), march(20))
  expect_equal(which(festive$.status == "holiday"), c(20, 49))
  expect_equal(festive$cases[c(20, 49)], c(NA_real_, NA))
  completed <- quietly(observed_counts(versioned_panel(half_late_versions()), late = "nowcast"))
  expect_equal(which(completed$.status == "provisional"), c(30, 60, 90))
})

test_that("omitted zeros are filled for R as for forecasts, and the thesis's fits are told", {
  counts <- with_seed(1, matrix(stats::rpois(100 * 8, 0.3), 100))
  counts[1, ] <- 1
  whole <- counts_panel(counts)[1:3]
  listed <- data.frame(as.list(whole[whole$cases > 0, ]))
  expect_equal(quietly(observed_counts(listed))$.status == "omitted zero", c(counts) == 0)
  for (method in c("window", "smooth")) {
    estimate <- function(panel) reproduction_number(panel, method = method)
    expect_signal(estimate(listed), "taken to have no cases")
    expect_equal(quietly(estimate(listed))$estimate, quietly(estimate(whole))$estimate)
  }
  expect_signal(fit_spread(listed, plain_model()), "probably zeros, which the fit omits")
})

test_that("every estimator warns of incomplete last dates, and fits take the counts as given", {
  panel <- simulate_panel(4, 40, seed = 1)
  panel$order <- as.double(panel$date > march(10 + 3 * match(panel$region, panel$region) %% 7))
  last <- panel$date == max(panel$date)
  panel[last, c("cases", "deaths", "recovered")] <- 0
  ring <- spatial_weights(data.frame(from = paste0("R", 1:4), to = paste0("R", c(2:4, 1))))
  estimators <- list(
    fit_spread, select_spread, fit_sird, waves, case_fatality, spread_sources,
    function(x) roll_spread(x, min_obs = 20), function(x) fit_diffusion(x, "logistic"),
    function(x) compare_diffusion(x, "logistic"), function(x) backtest(x, "naive", march(30), 2),
    function(x) policy_effect(x, "order", fakes = 0), function(x) fit_spatial(cases ~ 1, x, ring),
    function(x) spatial_test(cases ~ 1, x, ring)
  )
  for (estimate in estimators) expect_signal(estimate(panel), "2020-04-09 are far below")
  versioned <- versioned_panel(half_late_versions())
  expect_warning(fit <- fit_spread(versioned, plain_model()), "2021-08-23 are still being revised")
  expect_equal(unname(fitted(fit) + residuals(fit)), versioned$cases[-c(1, 31, 61)])
  expect_silent(update(fit, controls = ~week))
  expect_silent(fit_spread(versioned[versioned$date < max(versioned$date), ], plain_model()))
})

test_that("running totals in the place of the cases are noticed by the reader's test", {
  panel <- counts_panel(wave_counts())
  expect_signal(forecast_incidence(transform(panel, cases = cum_cases)), "were running totals")
  expect_silent(forecast_incidence(panel))
})

test_that("counts and populations that allow no estimate are refused by their cause", {
  panel <- policy_panel(1)
  estimators <- list(
    function(x) reproduction_number(x, method = "smooth"), spread_sources,
    function(x) policy_effect(x, "order", fakes = 0)
  )
  for (estimate in estimators) {
    expect_refusal(estimate(transform(panel, cases = NA)), "cases are missing")
    expect_refusal(estimate(transform(panel, cases = -1 - cases)), "cases are negative")
    single <- panel[panel$date == max(panel$date), ]
    expect_refusal(quietly(estimate(single)), "needs 5 counts|two dates|No region changed")
  }
  expect_refusal(estimators[[3]](transform(panel, population = 0)), "population is not positive")
})
