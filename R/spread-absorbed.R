# Least squares with date effects or a bias correction. Neither is an `lm`, so the fit keeps each
# row's effect on the slopes, from which robust errors follow.

# Fit one group of rows.
# `common`: Named list of the elements that all fits share.
solve_absorbed <- function(design, common) {
  model <- design$source$model
  shown <- which(design$assign > 0L)
  if (length(shown) == 0L) {
    return("it has no terms besides its effects")
  }
  solved <- absorbed_slopes(design)
  if (solved$df < 1L) {
    return("its effects leave no degrees of freedom")
  }
  if (model$bias_correction) solved <- half_panel_jackknife(design, solved)
  if (is.character(solved)) {
    return(solved)
  }
  b <- stats::setNames(drop(solved$coefficients), names(design$columns)[shown])
  effects <- sweep_effects(solved$grid, solved$data %*% c(-zero_missing(b), 1))
  residuals <- stats::setNames(drop(effects$left), design$rows)
  estimated <- !is.na(b)
  fit <- compact_fit(list(
    coefficients = b, residuals = residuals, fitted.values = design$y[design$rows] - residuals,
    rank = length(residuals) - solved$df, df.residual = solved$df,
    cov.unscaled = pad_aliased(tcrossprod(solved$weights[estimated, , drop = FALSE]), b),
    row_effects = solved$effects[estimated, , drop = FALSE], slope_hat = solved$hat,
    groups = list(
      values = cbind(
        intercept = stats::setNames(rep_len(effects$region, length(design$regions)), design$regions)
      ),
      dates = if (model$date_effects) sort(unique(design$source$panel$date[design$rows])),
      date_values = drop(effects$date)
    )
  ), design, common)
  fit$assign <- design$assign[shown]
  new_result(fit, c("spread_absorbed", "spread_compact", "spread_fit"))
}

# The regression on what the effects leave.
# Returns: List of the `data` (slopes' columns, then the response), their `grid`, the residual `df`,
#   the slopes' leverage `hat`, and matrices with a row for each slope: the `coefficients`, the
#   `weights` of the responses in them, and those times the residuals, the `effects`.
absorbed_slopes <- function(design) {
  grid <- effect_grid(
    if (design$absorb) row_regions(design), if (design$source$model$date_effects) row_steps(design)
  )
  columns <- c(design$columns[design$assign > 0L], list(design$y))
  data <- do.call(cbind, lapply(unname(columns), `[`, design$rows))
  left <- beyond_effects(grid, data)
  k <- ncol(left) - 1L
  solved <- .Call(C_r_regression, list(
    y = left[, k + 1L], columns = lapply(seq_len(k), function(j) left[, j]), absorb = FALSE,
    transmission = logical(k), rows = seq_len(nrow(left)), offsets = c(0L, nrow(left))
  ), thread_count())
  x <- t(left[, seq_len(k), drop = FALSE])
  weights <- zero_missing(solved$unscaled) %*% x
  list(
    data = data, grid = grid, df = solved$df - grid$rank, hat = colSums(weights * x),
    coefficients = cbind(solved$coefficients), weights = weights,
    effects = weights * by_column(unname(solved$residuals), k)
  )
}

# Twice the estimates, less the mean of those from each half of every region's rows. A term that one
# half cannot estimate is refitted given the others.
# `full`: List from `absorbed_slopes()`.
half_panel_jackknife <- function(design, full) {
  sizes <- diff(design$offsets)
  if (min(sizes) < 4L) {
    return(
      paste(
        "the bias correction needs 4 rows a region, unlike", some_of(design$regions[sizes < 4L])
      )
    )
  }
  early <- sequence(sizes) <= rep(sizes, sizes) / 2
  halves <- lapply(list(early, !early), function(keep) absorbed_slopes(keep_rows(design, keep)))
  mean <- (halves[[1L]]$coefficients + halves[[2L]]$coefficients) / 2
  both <- drop(!is.na(mean + full$coefficients))
  if (!any(both) ||
    any(!both & !is.na(full$coefficients) & design$transmission[design$assign > 0L])) {
    return("the bias correction needs its transmission terms to vary in both halves of the dates")
  }
  unscaled <- tcrossprod(full$weights)
  size <- sqrt(diag(unscaled)[both])
  carry <- t(
    solve(
      stats::cov2cor(unscaled[both, both, drop = FALSE]), unscaled[both, , drop = FALSE] / size
    ) / size
  )
  corrected <- function(x, half) x + carry %*% (x - half)[both, , drop = FALSE]
  for (name in c("weights", "effects")) {
    half <- cbind(halves[[1L]][[name]], halves[[2L]][[name]])[, order(order(!early)), drop = FALSE]
    full[[name]] <- corrected(full[[name]], half / 2)
  }
  full$coefficients <- corrected(full$coefficients, mean)
  full
}

# Warn that region effects bias the lagged counts' coefficients in a short panel.
warn_if_short <- function(design) {
  model <- design$source$model
  plain <- model$family == "gaussian" && is.null(model$instruments) &&
    !isTRUE(model$bias_correction)
  rows <- stats::median(diff(design$offsets))
  if (design$absorb && plain && any(design$part == "within") && rows < short_panel) {
    warn_short_panel(rows)
  }
}

# The fitted values of new rows.
# `fit`: A fit of class `spread_absorbed`.
absorbed_means <- function(fit, frame) {
  groups <- fit$groups
  keys <- frame_keys(fit, frame)
  region <- if (is.null(keys$region)) 1L else match(keys$region, rownames(groups$values))
  date <- if (is.null(groups$dates)) 1L else match(keys$date, groups$dates)
  slopes <- drop(regressors(fit, frame %||% fit$model) %*% zero_missing(coef(fit)))
  slopes + c(groups$values)[region] + groups$date_values[date]
}
