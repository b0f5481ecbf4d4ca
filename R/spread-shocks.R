# A count fit with `autocorrelation` has the latent shocks of shock.h. Its `shocks` hold for each
# row the `mean` and `size` of the count given the rows before it, the shock's `level` and
# `explained` variance after it, and the `gap` since the row before.
shock_columns <- c("mean", "size", "level", "explained", "gap")

# The periods from each of a panel's `rows` back to the one before it, and 0 for a region's first.
row_gaps <- function(panel, rows) {
  before <- rows[pmax(seq_along(rows) - 1L, 1L)]
  periods <- periods_between(panel$date[before], panel$date[rows], panel_index(panel)$period)
  follows <- before != rows & panel$region[before] == panel$region[rows]
  as.integer(pmax(round(periods), 1) * follows)
}

# The series of r_shock.h, with the means `mu` on a fit's rows.
shocked_series <- function(fit, mu, gap = fit$shocks$gap) {
  list(
    mu = unname(mu), gap = gap, theta = fit$theta, persistence = zero_missing(fit$autocorrelation)
  )
}

# What `r_filter_shocks()` finds on a fit's rows, with their `gap`.
filter_shocks <- function(fit, gap = fit$shocks$gap, columns = numeric()) {
  series <- c(shocked_series(fit, fit$fitted.values, gap), list(y = as.double(fit$model[[1L]])))
  c(.Call(C_r_filter_shocks, series, columns), list(gap = gap))
}

# The `mean` and `size` of each of a count fit's rows, given those before it.
count_distribution <- function(fit) {
  if (!has_autocorrelation(fit)) {
    return(list(mean = fit$fitted.values, size = fit$theta))
  }
  fit$shocks[c("mean", "size")]
}

# The `gradient` and `slopes` of the means given the earlier rows, from those of the means without
# shocks. It adds the rows' `noise_scores`.
filtered_gradient <- function(fit, gradient, slopes) {
  slopes <- slopes[colnames(fit_groups(fit)$values)]
  filtered <- filter_shocks(fit, columns = do.call(cbind, c(list(gradient), slopes)))
  gradient[] <- filtered$columns[, seq_len(ncol(gradient))]
  slopes[] <- lapply(ncol(gradient) + seq_along(slopes), function(j) filtered$columns[, j])
  list(gradient = gradient, slopes = slopes, noise_scores = filtered$noise_scores)
}

# Draw a count around each `mean` of a count fit. With shocks the means are those of its own rows.
draw_spread_counts <- function(fit, mean) {
  if (has_autocorrelation(fit)) {
    .Call(C_r_draw_shocked, shocked_series(fit, mean))
  } else {
    stats::rnbinom(length(mean), fit$theta, mu = mean)
  }
}

# The `run_shocks` of epidemic.h for the regions of a `grid`.
run_shocks <- function(fits, grid) {
  none <- numeric(length(grid$regions))
  shocks <- list(persistence = none, level = none, explained = none, gap = as.integer(none))
  start <- grid$dates[grid$depth + 1L]
  for (fit in Filter(has_autocorrelation, fits)) {
    keys <- frame_keys(fit)
    place <- match(keys$region, grid$regions)
    earlier <- which(keys$date < start & !is.na(place))
    last <- earlier[!duplicated(place[earlier], fromLast = TRUE)]
    shocks$persistence[stats::na.omit(unique(place))] <- zero_missing(fit$autocorrelation)
    shocks$level[place[last]] <- fit$shocks$level[last]
    shocks$explained[place[last]] <- fit$shocks$explained[last]
    periods_since <- periods_between(keys$date[last], start, grid$period)
    shocks$gap[place[last]] <- as.integer(ceiling(periods_since))
  }
  shocks
}

# If the total of the fitted values, which exclude the shocks, differs from the observed total by
# more than this factor, the shocks have absorbed the level of the counts.
drifted_shocks <- 1.5

# Sentences on why a fit with autocorrelation may mislead, named by their flags; or `NULL`.
shock_doubts <- function(fit) {
  if (!has_autocorrelation(fit)) {
    return(NULL)
  }
  at_bound <- isTRUE(fit$autocorrelation > 0) && is.na(fit$autocorrelation_error)
  off <- abs(log(sum(fit$fitted.values) / sum(fit$model[[1L]])))
  # With a low autocorrelation, a few high counts alone can put the fitted total off.
  spreads <- !isTRUE(coef(fit)["within"] < 1e-6)
  taken_over <- off > log(drifted_shocks) || !spreads
  drifted <- at_bound || isTRUE(fit$autocorrelation > 0.7) && taken_over
  c(
    "lasting change" = if (drifted) {
      paste(
        "The autocorrelated errors appear to have absorbed a lasting change in transmission, so",
        "the coefficients are unreliable. Add a covariate for that change, or fit fewer dates."
      )
    },
    "two optima" = if (!is.na(fit$other_autocorrelation)) {
      paste(
        "Another optimum, with another autocorrelation, fits about as well.",
        "The data cannot distinguish transmission from autocorrelated errors,",
        "and the confidence intervals do not allow for that."
      )
    }
  )
}

# Warn of the `shock_doubts()` of a fit, or of a list of fits by region, and return it.
warn_of_shock_doubts <- function(x) {
  warn_of_doubts(x, shock_doubts, "The fit may mislead.", "epispread_shock_doubts")
}
