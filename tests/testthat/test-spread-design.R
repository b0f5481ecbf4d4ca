test_that("random designs equal those built by loops", {
  withr::local_seed(2)
  for (trial in 1:8) {
    panel <- covariate_panel(sample(2:5, 1), 30, seed = trial)
    regions <- unique(panel$region)
    lag <- sample(1:6, 1)
    rate <- trial %% 2 == 0
    pairs <- expand.grid(
      from = regions, to = regions, date = unique(panel$date), stringsAsFactors = FALSE
    )
    pairs <- pairs[runif(nrow(pairs)) < 0.6, ]
    pairs$distance <- runif(nrow(pairs), 1, 9) * (pairs$from != pairs$to)
    near <- function(from, to, date) {
      distance <- pairs$distance[match(paste(from, to, date), do.call(paste, pairs[1:3]))]
      ifelse(is.na(distance), 0, 1 / distance)
    }
    model <- spread_model(
      ~mobility, ~ I(1 / distance), ~ week + rain,
      lag = lag, pooling = "pooled", pairs = pairs, scale = if (rate) "rate" else "count"
    )
    fit <- fit_spread(panel[sample(nrow(panel)), ], model)
    data <- loop_design(panel, lag, "mobility", list(near = near), rate)
    expect_same_fit(fit, lm(y ~ within + within_mobility + between + near + week + rain, data))
  }
  expect_equal(names(coef(fit))[5], "between:I(1/distance)")
})

test_that("a gap costs the rows that need it, and borrows no other row", {
  panel <- simulate_panel(3, 30, seed = 1)[-40, ]
  expect_message(fits <- fit_spread(panel), "no report for R2 on 2020-03-10")
  data <- loop_design(panel)
  expect_same_fit(fits$R2, lm(y ~ within + weekend, data[data$region == "R2", ]))
  expect_equal(glance(fits)$nobs, c(27, 25, 27))
  expect_equal(glance(quietly(update(fits, between = ~1)))$nobs, c(26, 25, 26))
})

test_that("a region counts as zero before its first report", {
  panel <- simulate_panel(3, 30, seed = 1)[-(31:40), ]
  data <- loop_design(panel)
  fit <- fit_spread(panel, spread_model(between = ~1))$R1
  expect_same_fit(fit, lm(y ~ within + between + weekend, data[data$region == "R1", ]))
})

test_that("lags count weeks in a weekly panel", {
  daily <- simulate_panel(3, 30, seed = 1)
  weekly <- daily
  weekly$date <- daily$date[1] + 7 * as.numeric(daily$date - daily$date[1])
  model <- spread_model(between = ~1, controls = ~ lag(tests, 2))
  expect_equal(coef(fit_spread(weekly, model)), coef(fit_spread(daily, model)))
})

test_that("a region that cannot be fitted is reported and does not stop the others", {
  panel <- simulate_panel(4, 30, seed = 1)[-(35:60), ]
  panel$cases[panel$region == "R3"] <- 0
  panel$population[panel$region == "R4"] <- NA
  expect_warning(fits <- suppressMessages(fit_spread(panel)), "3 regions could not be fitted")
  expect_named(fits, "R1")
  expect_equal(failures(fits)$region, c("R2", "R3", "R4"))
  expect_match(paste(failures(fits)$reason, collapse = "/"), "lag 3 leaves 1.*no cases.*population")
})

test_that("bad input is refused with its region and date", {
  panel <- covariate_panel(3, 30)
  pooled <- spread_model(pooling = "pooled")
  expect_refusal(fit_spread(panel, spread_model(lag = 30)), "R1: lag 30 leaves 0")
  expect_refusal(fit_spread(panel, spread_model(lag = 30, pooling = "fixed")), "Lag 30")
  expect_refusal(fit_spread(within(panel, population[33] <- NA), pooled), "R2 on 2020-03-03")
  expect_refusal(fit_spread(within(panel, population <- 2000)), "exceed the population for R1")
  expect_refusal(fit_spread(within(panel, rm(population))), "susceptible = 1")
  expect_refusal(
    fit_spread(within(panel, rain[35] <- Inf), spread_model(controls = ~rain)),
    "rain.*R2 on 2020-03-05"
  )
  expect_refusal(fit_spread(panel, spread_model(~snow)), "snow")
  expect_refusal(fit_spread(panel, spread_model(controls = ~cases)), "already has")
  expect_refusal(fit_spread(panel[1:30, ], spread_model(between = ~1)), "two regions")
})

test_that("a model without terms, or a count model that drops its intercept, is refused", {
  fit <- function(...) fit_spread(covariate_panel(2, 20), spread_model(...))
  expect_refusal(fit(NULL, controls = ~0), "no terms")
  expect_refusal(fit(controls = ~ 0 + rain, family = "negbin"), "baseline = NULL")
  expect_refusal(fit(controls = ~ I(1:3)), "Cannot evaluate `controls`")
  expect_refusal(fit(between = ~1, instruments = ~rain), "it has 1 for 2")
})
