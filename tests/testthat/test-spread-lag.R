test_that("a distributed lag equals lm on the weighted counts", {
  panel <- covariate_panel(3)
  weights <- c(0.2, 0.5, 0, 0.3)
  data <- loop_design(panel, 1, within = "mobility")
  share <- with(panel, (population - cum_cases) / (population - cum_deaths))
  x <- ave(panel$cases, panel$region, FUN = function(y) stats::filter(y, weights, sides = 1))
  before <- function(x) ave(x, panel$region, FUN = function(x) c(NA, head(x, -1)))
  data$own <- before(share * x)
  data$others <- before(share * (ave(x, panel$date, FUN = sum) - x))
  data$moving <- before(share * x * panel$mobility)
  model <- spread_model(
    ~mobility, ~1,
    lag = lag_distribution(weights = 10 * weights), pooling = "pooled"
  )
  expect_same_fit(fit_spread(panel, model), lm(cases ~ own + moving + others + weekend, data))
})

test_that("all weight on one lag is that lag, in forecasts and windows too", {
  panel <- policy_panel(1)
  spread <- plain_model(lag = lag_distribution(weights = c(0, 1)), pooling = "none")
  point <- plain_model(lag = 2, pooling = "none")
  expect_equal(forecast(fit_spread(panel, spread), 5), forecast(fit_spread(panel, point), 5))
  expect_equal(roll_spread(panel, spread, 20), roll_spread(panel, point, 20))
  expect_equal(coef(select_spread(panel, spread)), coef(select_spread(panel, point)))
})

test_that("a gamma has its moments, and a decay is recovered", {
  weights <- lag_distribution(6, 2, max_lag = 60)$weights
  expect_equal(sum(weights * 1:60), 6, tolerance = 1e-6)
  expect_length(lag_distribution(4.7, 2.9)$weights, 14)
  withr::local_seed(1)
  y <- matrix(50, 300, 20)
  for (t in 5:300) {
    y[t, ] <- rnbinom(20, 5, mu = 10 + 0.8 * colSums(c(8, 4, 2, 1) / 15 * y[t - 1:4, ]))
  }
  panel <- data.frame(region = c(col(y)), date = as.Date("2020-01-01") + c(row(y)), cases = c(y))
  model <- plain_model(lag = lag_distribution(decay = TRUE, max_lag = 4), family = "negbin")
  fit <- fit_spread(panel, model)
  expect_equal(glance(fit)$lag_decay, 0.5, tolerance = 0.1)
  expect_equal(attr(logLik(fit), "df"), 4)
  expect_refusal(roll_spread(panel, model), "decay is estimated")
})

test_that("a lag needs exactly one description", {
  expect_refusal(lag_distribution(), "one of the three")
  expect_refusal(lag_distribution(3, 1, decay = 0.5), "one of the three")
  expect_refusal(lag_distribution(decay = TRUE), "max_lag")
  expect_refusal(lag_distribution(weights = c(0, 0)), "any weight")
})

test_that("a lag prints its range, its mean and its weights", {
  expect_equal(capture.output(lag_distribution(decay = 0.5, max_lag = 3)), c(
    "Lags 1 to 3 (mean 1.57)", "    1     2     3 ", "0.571 0.286 0.143 "
  ))
  expect_equal(
    capture.output(lag_distribution(decay = TRUE, max_lag = 3)),
    "Lags 1 to 3 (decay to be estimated)"
  )
  expect_equal(lag_distribution(weights = 1:3, max_lag = 2)$weights, c(1, 2) / 3)
  expect_refusal(lag_distribution(1, 1), "above 1 and below 500")
  expect_refusal(lag_distribution(3, 0), "at least 0.001 and at most 500")
  expect_refusal(lag_distribution(decay = 2, max_lag = 3), "at least 0 and at most 1")
  expect_refusal(lag_distribution(decay = 0.5, max_lag = 0), "whole number \\(at least 1 ")
  expect_refusal(lag_distribution(weights = c(1, -0.5)), "at least 0 ")
})

test_that("an estimated decay maximises the likelihood, and warns at its bound", {
  panel <- run_panel()
  model <- function(decay) {
    plain_model(controls = ~rain, lag = lag_distribution(decay = decay, max_lag = 2))
  }
  fit <- fit_spread(panel, model(TRUE))
  best <- optimize(function(d) logLik(fit_spread(panel, model(d))), 0:1, maximum = TRUE)$maximum
  expect_equal(fit$lag$decay, best, tolerance = 1e-3)
  expect_equal(AIC(fit), AIC(fit_spread(panel, model(fit$lag$decay))) + 2)
  expect_match(format(fit$lag), paste0("estimated decay ", signif(fit$lag$decay, 3), ")"))
  expect_equal(update(fit, panel = panel[-1, ])$lag$estimated, TRUE)
  alternating <- one_region(rep(c(10, 90), 15) + 1:30)
  lag <- lag_distribution(decay = TRUE, max_lag = 2)
  expect_warning(fit_spread(alternating, plain_model(lag = lag, baseline = NULL)), "bound of 1")
})
