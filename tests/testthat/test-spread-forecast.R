panel <- covariate_panel(3, 50)

# Appends one-step predictions to the panel, day by day. Deaths stop.
iterate_by_hand <- function(fits, horizon, mobility = NULL) {
  for (day in seq_len(horizon)) {
    added <- panel[panel$date == max(panel$date), ]
    added$date <- added$date + 1
    added[c("cases", "deaths", "recovered", "tests")] <- 0
    added$mobility <- mobility %||% added$mobility
    longer <- rbind(panel, added)
    predicted <- predict(fits, longer)
    if (is.data.frame(predicted)) predicted <- predicted$fit[predicted$date == added$date[1]]
    alive <- added$population - added$cum_deaths
    unit <- if (inherits(fits, "spread_fit")) alive else 1
    added$cases <- pmax(utils::tail(predicted, 3), 0) * unit
    added$cum_cases <- added$cum_cases + added$cases
    panel <- rbind(panel, added)
  }
  future <- panel[panel$date > max(panel$date) - horizon, ]
  future$cases[order(future$region, future$date)]
}

test_that("the median iterates all regions together and depletes the susceptible", {
  pairs <- data.frame(from = c("R2", "R1", "R3", "R1"), to = c("R1", "R2", "R2", "R3"), near = 1:4)
  fits <- fit_spread(panel, spread_model(~mobility, ~near, ~ weekend + week, pairs = pairs))
  expect_message(ours <- forecast(fits, 10), "mobility.*carried forward")
  expect_equal(medians(ours), iterate_by_hand(fits, 10))
  expect_equal(medians(quietly(forecast(fits$R2, 10))), medians(ours)[11:20])
  scenario <- data.frame(date = max(panel$date) + 1:10, mobility = 3)
  expect_message(given <- forecast(fits, 10, newdata = scenario), "from `newdata`")
  expect_equal(medians(given), iterate_by_hand(fits, 10, 3))
})

test_that("fixed effects, rates and selected lags forecast counts", {
  fit <- fit_spread(panel, spread_model(between = ~1, pooling = "fixed", scale = "rate"))
  expect_equal(medians(forecast(fit, 8)), iterate_by_hand(fit, 8))
  expect_equal(
    medians(forecast(fit, 1, scale = "rate")), medians(forecast(fit, 1)) / c(2, 1, 4)
  )
  selected <- select_spread(panel, spread_model(between = ~1), lags = c(2, 4))
  expect_equal(medians(forecast(selected, 8)), iterate_by_hand(selected, 8))
})

test_that("within the lag, intervals hold the noise and the coefficients' errors", {
  panel <- policy_panel(1, 0, regions = 1, days = 40, theta = 1000)
  added <- rbind(panel, transform(panel[40, ], date = date + 1))
  for (family in c("gaussian", "negbin")) {
    # A count model draws its coefficients by their logarithms, which is linear only for one.
    counts <- family == "negbin"
    fit <- fit_spread(panel, plain_model(family = family, baseline = if (!counts) ~1))
    mean <- utils::tail(predict(fit, added), 1)
    x <- c(if (!counts) 1, panel$cases[40])
    variance <- if (counts) {
      mean + mean^2 / fit$theta + x %*% vcov(fit) %*% x
    } else {
      sum(least_squares_variance(fit) * mean^(0:2)) + x %*% vcov(fit, vcov = "HC3") %*% x
    }
    ours <- forecast(fit, 1, pnorm(c(-1, 1)), paths = 20000)$predicted
    expect_equal(diff(ours) / 2, sqrt(c(unname(variance))), tolerance = 0.05)
  }
})

test_that("a model of infections forecasts the documented cases", {
  flat <- undocumented("linear", f_min = 0.25, f_max = 0.25)
  scaled <- quietly(forecast(fit_spread(panel, spread_model(undocumented = flat))))
  expect_equal(scaled$predicted, forecast(fit_spread(panel))$predicted)
})

test_that("forecasts stay between zero and the susceptible, and leave the random stream alone", {
  withr::local_seed(1)
  stream <- .Random.seed
  ours <- forecast(fit_spread(panel[panel$date < "2020-03-25", ]), 200, paths = 50)
  expect_identical(.Random.seed, stream)
  expect_true(all(ours$predicted >= 0))
  expect_lte(sum(medians(ours[ours$region == "R2", ])), 1e5)
  expect_refusal(forecast(fit_spread(panel[-50, ])), "R1 on 2020-04-19")
})

test_that("by default a forecast has 14 periods from 1,000 paths, and HC3 errors at 90%", {
  fit <- fit_spread(policy_panel(1, regions = 1, days = 12), plain_model())
  run <- run_ahead(fit, 14, errors = list(kind = "HC3", level = 0.9))
  paths <- run_paths(run, 1000, 1, NULL)
  upper <- apply(paths[, -1], 1, function(x) diff(quantile(x, c(0.5, 0.8)))) + paths[, 1]
  expect_same(forecast(fit, quantiles = 0.8)$predicted, upper)
})
