# The regression member of forecast_incidence(). For each horizon, three weighted regressions: of
# the regions' common change, of each region's departure from it, and of the logarithm of the
# error's size. Each adds the panel's cross-products to those of `forecast_prior`, which come from
# other diseases and countries, so a short history leans on them and a long one on itself.

# Ridge regression (Hoerl and Kennard 1970) from cross-products whose last column is the response.
# The normal equations are safe, as they are scaled to a unit diagonal before `ridge` is added.
solve_products <- function(products, ridge = tuning$ridge) {
  terms <- seq_len(nrow(products) - 1L)
  size <- sqrt(diag(products)[terms] + 1e-12)
  scaled <- products[terms, terms] / outer(size, size) + diag(ridge, length(terms))
  solve(scaled, products[terms, nrow(products)] / size) / size
}

# The predicted `change` over one horizon and the `size` of its error, with the panel's own
# cross-`products` and their total `weights`. `prior` holds the cross-products `common`, `own` and
# `size` of one date, or is `NULL`.
fit_horizon <- function(states, terms, horizon, prior) {
  at <- horizon_terms(states, terms, horizon)
  dates <- rowSums(at$weight)
  shared <- rowSums(at$weight * at$change) / pmax(dates, 1e-12)
  weights <- list(
    common = dates * terms$date_weight, own = c(at$weight * sqrt(states$level)),
    size = c(at$weight * states$level)
  )
  worth <- states$year * c(
    common = tuning$prior_years, own = tuning$own_prior_years, size = tuning$prior_years
  )
  products <- list()
  fit <- function(part, response, ...) {
    products[[part]] <<- crossprod(cbind(at[[part]], c(response)) * sqrt(weights[[part]]))
    pooled <- products[[part]] + worth[[part]] * (prior[[part]] %||% 0)
    drop(at[[part]] %*% solve_products(pooled, ...))
  }
  change <- fit("common", shared) + matrix(fit("own", at$change - shared), length(shared))
  # The floor keeps an error that happens to be 0 from counting for much.
  error <- log(abs(at$change - change) + sqrt(terms$noise^2 + tuning$rough^2) / 10)
  size <- matrix(exp(fit("size", error, ridge = 1e-6)), length(shared))
  list(change = change, size = size, products = products, weights = vapply(weights, sum, 1))
}

# The prior for a horizon: that of the nearest one stored.
horizon_prior <- function(period, horizon) {
  priors <- forecast_prior[[if (period < 28) "weeks" else "months"]]
  priors[[which.min(abs(log(as.double(names(priors)) / horizon)))]]
}

# The members that learn from a panel's history, up to `horizon`: the `regression`, and after a year
# the `season` alone.
learned_members <- function(counts, period, horizon) {
  before <- which(rowSums(!is.na(counts)) > 0L)[1L] - 1L
  states <- count_states(counts[seq(before + 1L, nrow(counts)), , drop = FALSE], period)
  terms <- state_terms(states)
  year <- round(states$year)
  # Beyond two years a forecast repeats its second year.
  steps <- seq_len(horizon)
  steps <- ifelse(steps > 2L * year, year + (steps - 1L) %% year + 1L, steps)
  fits <- lapply(seq_len(max(steps)), function(h) {
    fit <- fit_horizon(states, terms, h, horizon_prior(period, h))
    list(
      regression = pmax(states$root + fit$change * states$scale, 1), size = fit$size * states$scale,
      season = states$root + seasonal_change(states, "holiday", h, NULL) * states$scale
    )
  })
  take <- function(name, end, horizon) {
    row <- max(end - before, 1L)
    do.call(rbind, lapply(fits[steps[seq_len(horizon)]], function(fit) fit[[name]][row, ]))
  }
  member <- function(name) {
    function(end, horizon) {
      median <- take(name, end, horizon)^(1 / tuning$root) - 1
      list(median = median, size = take("size", end, horizon))
    }
  }
  seasonal <- max(states$seasonal) == 1
  c(list(regression = member("regression")), if (seasonal) list(season = member("season")))
}
