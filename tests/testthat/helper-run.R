# A slow, plain version of running a spread model forward, straight from ?spread_model. It is for
# order_model() on run_panel(), and shares no code with the package.

# Simulated counts with imports along `run_pairs_table`, and enough of them to deplete a population.
run_panel <- function(days = 46) {
  withr::local_seed(1)
  order <- outer(seq_len(days), c(15, 20, 25, 30), `>`) + 0
  rain <- matrix(stats::rnorm(4 * days), days)
  weights <- matrix(0, 4, 4, dimnames = rep(list(paste0("R", 1:4)), 2))
  weights[as.matrix(run_pairs_table[c("from", "to")])] <- 1 / run_pairs_table$km
  cases <- matrix(c(40, 200, 90, 20), days, 4, byrow = TRUE)
  for (t in 3:days) {
    earlier <- 0.75 * cases[t - 1, ] + 0.25 * cases[t - 2, ]
    imported <- 0.35 * drop(earlier %*% (weights / rowSums(weights)))
    spread <- 0.5 * (1 - 0.3 * order[t - 1, ]) * earlier + imported
    cases[t, ] <- stats::rnbinom(4, size = 100, mu = exp(0.3 * rain[t, ]) * (30 + spread))
  }
  data.frame(
    region = paste0("R", col(cases)), date = as.Date("2020-03-01") + c(row(cases)),
    cases = c(cases), deaths = c(cases) %/% 50, tests = stats::rpois(4 * days, 2000),
    population = 4e4 * c(1, 3, 2, 1)[col(cases)], order = c(order), rain = c(rain)
  )
}

run_pairs_table <- data.frame(
  from = c("R1", "R2", "R2", "R3", "R4", "R4"), to = c("R2", "R1", "R3", "R4", "R1", "R2"),
  km = c(1, 2, 5, 3, 4, 9)
)

order_model <- function(..., between = ~ 0 + km, pooling = "pooled") {
  spread_model(
    ~order, between, ~rain, lag_distribution(weights = c(3, 1)), pooling, run_pairs_table, ...
  )
}

# A column of a balanced panel as a matrix of dates by regions.
by_date <- function(panel, column) {
  matrix(panel[[column]], ncol = length(unique(panel$region)))
}

# The matrices that turn reported cases into the response, and into people who are immune.
plain_scales <- function(panel, model) {
  alive <- by_date(panel, "population") - apply(by_date(panel, "deaths"), 2, cumsum)
  spec <- model$undocumented
  documented <- if (is.null(spec)) 1 else 0.4 + 0.6 * by_date(panel, "tests") / alive
  list(
    alive = alive, response = 1 / documented / if (model$scale == "rate") alive else 1 + 0 * alive,
    immune = (1 + 0 * alive) / if (identical(spec$deplete, "all")) documented else 1
  )
}

# Region r's mean response on date t, given all the earlier `cases`.
plain_mean <- function(fit, panel, cases, r, t) {
  model <- fit$source$model
  scales <- plain_scales(panel, model)
  y <- cases * scales$response
  lagged <- 0.75 * y[t - 1, ] + 0.25 * y[t - 2, ]
  retention <- if (is.null(model$waning)) 1 else 1 - 1 / model$waning
  before <- seq_len(t - 1)
  immune <- sum((cases * scales$immune)[before, r] * retention^(t - 1 - before))
  share <- (by_date(panel, "population")[1, r] - immune) / scales$alive[t - 1, r]
  b <- as.list(replace(coef(fit), is.na(coef(fit)), 0))
  pairs <- run_pairs_table
  weights <- if (is.null(b$decay)) {
    b$`between:km` * pairs$km
  } else {
    b$between * pairs$km^-b$decay / stats::ave(pairs$km^-b$decay, pairs$from, FUN = sum)
  }
  into <- pairs$to == paste0("R", r)
  imported <- sum(weights[into] * lagged[match(pairs$from[into], paste0("R", 1:4))])
  intercept <- if (model$pooling == "fixed") region_effects(fit)$estimate[r] else b$`(Intercept)`
  order <- by_date(panel, "order")[t - 1, r]
  rain <- b$rain * by_date(panel, "rain")[t, r]
  if (model$family == "negbin") {
    own <- b$within * exp(b$`within:order` * order) * lagged[r]
    exp(rain) * (intercept + share * (own + imported))
  } else {
    intercept + rain + share * ((b$within + b$`within:order` * order) * lagged[r] + imported)
  }
}

# The fit of region r, which is the only one if the regions were pooled.
fit_of <- function(fits, r) {
  if (inherits(fits, "spread_fits")) fits[[r]] else fits
}

# The cases of a panel's last `horizon` dates, as dates by regions, each from the means before it.
plain_forecast <- function(fits, panel, horizon) {
  cases <- by_date(panel, "cases")
  ahead <- nrow(cases) - horizon + seq_len(horizon)
  scales <- plain_scales(panel, fit_of(fits, 1)$source$model)
  for (t in ahead) {
    for (r in 1:4) {
      cases[t, r] <- max(plain_mean(fit_of(fits, r), panel, cases, r, t), 0) / scales$response[t, r]
    }
  }
  cases[ahead, ]
}

# The cases on all dates, had the covariates been those of `changed`.
plain_counterfactual <- function(fits, panel, changed) {
  observed <- cases <- by_date(panel, "cases")
  response <- plain_scales(panel, fit_of(fits, 1)$source$model)$response
  for (t in 3:nrow(cases)) {
    for (r in 1:4) {
      fit <- fit_of(fits, r)
      before <- plain_mean(fit, panel, observed, r, t)
      after <- plain_mean(fit, changed, cases, r, t)
      y <- observed[t, r]
      cases[t, r] <- if (is.null(fit$theta)) {
        max(y + (after - before) / response[t, r], 0)
      } else if (after > before) {
        y + (after - before) * (fit$theta + y) / (fit$theta + before)
      } else {
        y * after / before
      }
    }
  }
  cases
}

# The models on which the runs are compared.
run_models <- function() {
  infections <- function(...) undocumented("linear", f_min = 0.4, ...)
  list(
    order_model(), order_model(waning = 8, pooling = "none"),
    order_model(scale = "rate", waning = 20),
    order_model(undocumented = infections(), pooling = "fixed"),
    order_model(undocumented = infections(deplete = "all"), scale = "rate", waning = 12),
    order_model(family = "negbin", waning = 8, pooling = "fixed"),
    order_model(family = "negbin", between = ~ decay(km)),
    order_model(family = "negbin", between = ~ decay(km), pooling = "none")
  )
}

# The run of some fits over the `horizon` dates after their panel, whose covariates stay.
run_ahead <- function(fits, horizon = 1, errors = NULL) {
  fitted <- running_fits(fits, NULL)
  dates <- max(fitted$panel$date) + seq_len(horizon)
  panel <- suppressMessages(extend_panel(fitted$panel, fitted$model, dates, NULL, NULL))
  future <- list(panel = panel, model = fitted$model)
  new_run(fitted, dates[1], max(dates), future, errors = errors, call = NULL)
}
