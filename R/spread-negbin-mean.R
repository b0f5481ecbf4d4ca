# A `within:` covariate from its design column, which is the covariate times `within`.
within_covariate <- function(column, within) {
  ifelse(within == 0, 0, column / within)
}

# The `region` and `date` of a fit's rows, or of those of a new model frame.
# `frame`: Model frame (data frame) of new data, or `NULL`.
frame_keys <- function(fit, frame = NULL) {
  if (is.null(frame)) {
    return(take_rows(fit$source$panel[c("region", "date")], fit$rows))
  }
  list(region = frame[["region"]], date = frame[["(date)"]])
}

# The counts' `mean`, and its derivatives by the seven sums of count_model.h (`slopes`).
count_means <- function(fit, frame = NULL) {
  groups <- fit_groups(fit)
  keys <- if (!is.null(groups)) frame_keys(fit, frame)
  frame <- frame %||% fit$model
  sums <- stats::setNames(as.list(numeric(length(count_roles))), count_roles)
  sums[["of baseline"]] <- frame[["(offset)"]] %||% 0
  b <- zero_missing(coef(fit))
  for (j in which(is_slope(fit))) {
    sums[[fit$role[j]]] <- sums[[fit$role[j]]] + b[[j]] * count_column(fit, frame, j)
  }
  region <- match(keys$region, rownames(groups$values))
  for (role in colnames(groups$values)) {
    sums[[role]] <- sums[[role]] + c(groups$values[, role, drop = FALSE])[region]
  }
  if (!is.null(groups$dates)) {
    sums$overall <- sums$overall + groups$date_values[match(keys$date, groups$dates)]
  }
  factors <- lapply(sums[4:6], function(x) exp(x + sums$overall))
  parts <- Map(`*`, factors, sums[1:3])
  mean <- rep_len(parts[[1L]] + parts[[2L]] + parts[[3L]], nrow(frame))
  list(mean = mean, slopes = stats::setNames(c(factors, parts, list(mean)), count_roles[1:7]))
}

# What a count fit's coefficient multiplies.
# `frame`: Model frame (data frame).
# `j`: Integer: the coefficient's position.
count_column <- function(fit, frame, j) {
  term <- fit$assign[j]
  if (term == 0L) {
    return(1)
  }
  x <- frame[[attr(fit$terms, "term.labels")[term]]]
  if (is.matrix(x)) x <- x[, j - match(term, fit$assign) + 1L]
  if (fit$role[j] == "of within") within_covariate(x, frame[["within"]]) else x
}

# The derivatives of each row's mean by the slopes, and by each role's sum.
# `fit`: A negative-binomial fit.
# Returns: List of the matrix `gradient`, the list `slopes`, and the `weight` that turns either into
#   a derivative of the log-likelihood.
count_gradient <- function(fit) {
  at <- count_means(fit)
  at$slopes$decay <- at$slopes$additive * zero_missing(coef(fit)["between"])
  slopes <- which(is_slope(fit))
  gradient <- vapply(slopes, function(j) {
    rep_len(at$slopes[[fit$role[j]]] * count_column(fit, fit$model, j), nobs(fit))
  }, numeric(nobs(fit)))
  colnames(gradient) <- names(coef(fit))[slopes]
  variance <- at$mean + at$mean^2 / fit$theta
  list(
    gradient = gradient, slopes = at$slopes, variance = variance, weight = fit$residuals / variance
  )
}

# Each row's effect on a count fit's slopes, and its leverage if the fit has no effects.
count_rows <- function(fit) {
  at <- count_gradient(fit)
  names <- colnames(at$gradient)
  pull <- tcrossprod(zero_missing(fit$cov.unscaled[names, names, drop = FALSE]), at$gradient)
  groups <- fit_groups(fit)
  hat <- if (is.null(groups)) colSums(pull * t(at$gradient)) / at$variance
  keys <- frame_keys(fit)
  region <- match(keys$region, rownames(groups$values))
  for (role in colnames(groups$values)) {
    columns <- region + nrow(groups$values) * (match(role, colnames(groups$values)) - 1L)
    pull <- pull + groups$cross[, columns, drop = FALSE] * by_column(at$slopes[[role]], nrow(pull))
  }
  if (!is.null(groups$dates)) {
    cross <- groups$date_cross[, match(keys$date, groups$dates), drop = FALSE]
    pull <- pull + cross * by_column(at$slopes$overall, nrow(pull))
  }
  effects <- pull * by_column(at$weight, nrow(pull))
  list(effects = effects[!is.na(coef(fit)[names]), , drop = FALSE], hat = hat)
}
