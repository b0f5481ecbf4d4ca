# stored/spread-answers.rds holds what release 0.2.0 answered for every valid combination of the
# options below. Each answer is kept as one number, so that the file stays small.
#
# An answer is NaN, and not checked, if 0.2.0 itself gave another one when the data changed in their
# last digit. That happens to count models whose multipliers by region or date are held only by a
# weak penalty: to their random draws, and without a baseline to their classical standard errors.
# Nor are the errors checked that 0.2.0 had wrong, of some with region baselines and date effects.

# Simulated counts in which every term of the models below has an effect.
recorded_panel <- function() {
  withr::local_seed(3)
  days <- 60
  order <- outer(seq_len(days), c(20, 28, 36, 44), `>`) + 0
  rain <- matrix(stats::rnorm(4 * days), days)
  cases <- matrix(c(40, 200, 90, 20), days, 4, byrow = TRUE)
  for (t in 4:days) {
    earlier <- drop(c(3, 2, 1) %*% cases[t - 1:3, ]) / 6
    spread <- 0.7 * (1 - 0.25 * order[t - 2, ]) * earlier + 0.05 * (sum(earlier) - earlier)
    cases[t, ] <- stats::rnbinom(4, size = 60, mu = exp(0.3 * rain[t, ]) * (20 + spread))
  }
  panel <- epi_panel(data.frame(
    region = paste0("R", col(cases)), date = as.Date("2020-03-01") + c(row(cases)),
    cases = c(cases), deaths = c(cases) %/% 50, tests = stats::rpois(4 * days, 2000),
    population = 1e5 * c(1, 3, 2, 1)[col(cases)], order = c(order), rain = c(rain)
  ), cases = "cases")
  # The first region starts late, so that the panel is not balanced.
  panel[-(1:3), ]
}

recorded_options <- function() {
  pairs <- expand.grid(from = paste0("R", 1:4), to = paste0("R", 1:4), stringsAsFactors = FALSE)
  pairs$distance <- c(1, 2, 5, 3, 2, 1, 4, 9, 6, 4, 1, 2, 3, 8, 2, 1)
  list(
    family = list(gaussian = list(), negbin = list(family = "negbin")),
    pooling = list(
      none = list(), fixed = list(pooling = "fixed"), pooled = list(pooling = "pooled")
    ),
    between = list(
      alone = list(), all = list(between = ~1),
      pairs = list(between = ~ 0 + I(1 / distance), pairs = pairs),
      decay = list(between = ~ decay(distance), pairs = pairs)
    ),
    lag = list(
      single = list(lag = 2), spread = list(lag = lag_distribution(weights = c(2, 2, 1))),
      estimated = list(lag = lag_distribution(decay = TRUE, max_lag = 3))
    ),
    baseline = list(
      constant = list(), without = list(baseline = NULL),
      trend = list(baseline = ~ t + offset(log(population)))
    ),
    susceptible = list(
      depleted = list(), waning = list(waning = 15), all = list(susceptible = 1)
    ),
    scale = list(count = list(), rate = list(scale = "rate")),
    undocumented = list(cases = list(), infections = list(undocumented = undocumented())),
    instruments = list(plain = list(), iv = list(instruments = ~ lag(cases, 3:5) + lag(tests, 2))),
    random = list(shared = list(), random = list(random = c("baseline", "within"))),
    date_effects = list(undated = list(), dated = list(date_effects = TRUE)),
    bias_correction = list(uncorrected = list(), corrected = list(bias_correction = TRUE))
  )
}

# The model of a name such as "gaussian fixed all ...", which has one word for each option.
recorded_model <- function(name, options = recorded_options()) {
  chosen <- Map(`[[`, unname(options), strsplit(name, " ", fixed = TRUE)[[1]])
  do.call(spread_model, c(list(within = ~order, controls = ~rain), do.call(c, chosen)))
}

# Every kind of result of one model, in full. A refusal is "refused".
spread_answers <- function(model, panel = recorded_panel()) {
  answer <- function(expr) tryCatch(quietly(expr), epispread_error = function(error) "refused")
  fit <- quietly(fit_spread(panel, model))
  # A run from the first row needs all regions to start together.
  even <- quietly(fit_spread(panel[panel$date >= panel$date[1], ], model))
  answers <- list(
    tidy = answer(tidy(fit)),
    leverage = answer(tidy(fit, conf.int = TRUE, vcov = "HC3-df")),
    robust = answer(tidy(fit, vcov = "driscoll-kraay")),
    glance = answer(glance(fit)),
    fitted = answer(augment(fit)$.fitted),
    predicted = answer(predict(fit, replace(panel, "order", 0))),
    effects = answer(region_effects(fit)),
    forecast = answer(forecast(fit, 5, c(0.1, 0.5, 0.9), paths = 20)$predicted),
    simulated = answer(simulate(fit, 2, seed = 1)),
    forward = answer(simulate(even, 2, seed = 1, forward = TRUE)),
    averted = answer(counterfactual(fit, list(order = 0), paths = 20)$averted),
    sources = answer(lapply(c("region", "source", "total"), spread_sources, fit = fit))
  )
  # Release 0.2.0 gave robust errors for coefficients that had run off.
  fits <- if (inherits(fit, "spread_fits")) fit else list(fit)
  if (length(unlist(lapply(fits, runaway_terms))) > 0) answers[c("leverage", "robust")] <- NULL
  # It had one start, and missed the optima that a later one finds.
  restarted <- function(fits) any(unlist(lapply(fits, `[[`, "restarted")))
  if (restarted(fits)) {
    return(list())
  }
  if (restarted(if (inherits(even, "spread_fits")) even else list(even))) answers$forward <- NULL
  answers
}

# One number that moves with every number of an answer, small or large, and with their order.
fingerprint <- function(answer) {
  if (identical(answer, "refused")) {
    return(NA_real_)
  }
  numbers <- rapply(list(answer), as.double, c("numeric", "integer", "matrix"), how = "unlist")
  sum((2 + cos(seq_along(numbers))) * asinh(100 * replace(numbers, is.na(numbers), 7)))
}
