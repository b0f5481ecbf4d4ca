#' Where a region's cases come from
#'
#' Splits the fitted cases of a spread model into the baseline, spread within the region, and
#' imports from other regions. In a least-squares fit the baseline holds the intercept, the controls
#' and any effects, and a part can be negative; a count model's parts cannot.
#'
#' The dominant eigenvalue is that of the matrix whose cell (r, c) is the cases in region r that one
#' case in region c brings about, averaged over the fitted dates. Below 1, cases die out without the
#' baseline, and it is roughly the share of cases that spread explains. Above 1 they grow.
#'
#' The split is only as good as the model: a wave that all regions share counts as imports unless
#' the baseline or date effects take it up.
#'
#' @param fit A spread fit, or a list of fits by region.
#' @param by String: a row for each region and `"date"`, for each `"region"`, for each region and
#'   `"source"` region, or one `"total"`.
#' @return A data frame of cases. By date it has the class `epi_sources`, which `autoplot()` draws,
#'   and `region`, `date`, `observed`, `baseline`, `own` and `imported`. The totals have those
#'   columns too, and the one `"total"` adds the dominant `eigenvalue`. By source it has `region`,
#'   `source` and `cases`, with the region itself among its sources.
#' @examples
#' model <- spread_model(between = ~1, pooling = "pooled", family = "negbin")
#' fit <- fit_spread(simulate_panel(seed = 1), model)
#' spread_sources(fit, by = "total")
#' head(spread_sources(fit, by = "source"))
#' autoplot(spread_sources(fit))
#' @export
spread_sources <- function(fit, by = c("date", "region", "source", "total")) {
  call <- environment()
  by <- check_choice(by)
  run <- running_fits(fit, call)
  keys <- asked_rows(run)
  system <- replayed_system(run, min(fitted_keys(run)$date), NULL, call)
  factors <- mean_factors(system)
  cells <- grid_cells(system, keys)
  unit <- system$unit[cells]
  own <- (factors$within * own_lags(system))[cells] * unit
  if (by == "source") {
    flows <- import_flows(system, factors$between * zero_missing(system$unit), TRUE)
    diag(flows) <- vapply(split(own, factor(keys$region, system$regions)), sum, numeric(1L))
    pairs <- which(t(flows != 0 & system$regions %in% run$asked), arr.ind = TRUE)
    return(new_result(new_frame(list(
      region = system$regions[pairs[, 2L]], source = system$regions[pairs[, 1L]],
      cases = t(flows)[pairs]
    ))))
  }
  asked <- Filter(function(fit) all(fitted_regions(fit) %in% run$asked), unname(run$fits))
  fitted <- unlist(lapply(asked, `[[`, "fitted.values"), use.names = FALSE) * unit
  baseline <- factors$baseline[cells] * unit
  imported <- if (is.null(run$source$model$between)) 0 * own else fitted - baseline - own
  parts <- list(
    observed = system$y[cells] * unit, baseline = baseline, own = own, imported = imported
  )
  switch(by,
    date = new_result(new_frame(c(keys, parts)), c("epi_sources", "data.frame")),
    region = new_result(new_frame(c(
      list(region = unique(keys$region)),
      lapply(parts, function(x) c(rowsum(x, keys$region, reorder = FALSE)))
    ))),
    total = new_result(
      new_frame(c(lapply(parts, sum), list(eigenvalue = next_generation(system, factors))))
    )
  )
}

# Matrices of the `baseline`, and of what multiplies the lagged counts `within` and `between`; they
# are 0 on the cells that are not modelled.
# `system`: List from `replayed_system()`.
mean_factors <- function(system) {
  total <- function(role) {
    sum <- 0 * system$y
    for (j in which(count_roles[system$role + 1L] == role)) {
      sum <- sum + system$mean[j, ] * zero_missing(system$observed$columns[[j]] %||% 1)
    }
    sum
  }
  overall <- exp(total("overall"))
  spread <- overall * as_read(system$share, system)
  factors <- list(
    baseline = overall * exp(total("of baseline")) * total("intercept"),
    within = spread * as_read(exp(total("of within")) * total("within"), system),
    between = spread * exp(total("of between"))
  )
  lapply(factors, function(x) replace(x, system$modelled == 0L, 0))
}

# All regions' counts as they are passed on to each date under one kernel.
# `kernel`: Whole number, from 1.
passed_on <- function(system, kernel) {
  t(delayed(t(system$y), c(0, system$kernel[, kernel])))
}

own_lags <- function(system) {
  lagged <- lapply(
    seq_along(system$read), function(k) passed_on(system, k) * (system$kernel_of == k - 1L)
  )
  Reduce(`+`, lagged)
}

# What each region (down) receives from each other one (across), summed over the dates.
# `factor`: Numeric matrix: what multiplies its imports on each date.
# `counted`: Logical: whether the sources have their lagged counts, or one case a date.
import_flows <- function(system, factor, counted) {
  n <- system$size
  check_size(as.double(n)^2, "A table of all pairs of regions", NULL)
  flows <- matrix(0, n, n)
  terms <- which(count_roles[system$role + 1L] == "additive")
  from <- system$from + 1L
  to <- system$to + 1L
  rates <- pair_rates(system, terms[system$source[terms] != -1L])
  equal <- colSums(system$mean[terms[system$source[terms] == -1L], , drop = FALSE])
  for (k in seq_along(system$read)) {
    own <- factor * (system$kernel_of == k - 1L)
    x <- if (counted) passed_on(system, k) else 1 + 0 * own
    if (any(equal != 0)) flows <- flows + equal * if (counted) tcrossprod(own, x) else rowSums(own)
    for (t in which(colSums(own != 0) > 0 & length(from) > 0L)) {
      read <- t - system$read[k]
      i <- system$pairs_first[read] + seq_len(system$pairs_last[read] - system$pairs_first[read])
      cells <- to[i] + n * (from[i] - 1)
      flows[cells] <- flows[cells] + rates[i] * own[to[i], t] * x[from[i], t]
    }
  }
  flows
}

# Each pair's weights times their coefficients.
# `terms`: Integer vector: the terms that run over pairs.
pair_rates <- function(system, terms) {
  to <- system$to + 1L
  columns <- matrix(system$observed$pair_columns, length(to))
  rates <- numeric(length(to))
  for (j in terms) {
    weights <- columns[, if (system$source[j] >= 0L) system$source[j] + 1L else ncol(columns)]
    if (system$source[j] < 0L) {
      log_x <- weights
      decay <- system$mean["decay", to]
      for (d in unique(decay)) {
        weights[decay == d] <- decay_weights(log_x, system$from, d)[decay == d]
      }
    }
    rates <- rates + system$mean[j, to] * weights
  }
  rates
}

# The dominant eigenvalue of the mean matrix of transmission.
# `factors`: List from `mean_factors()`.
next_generation <- function(system, factors) {
  rates <- import_flows(system, factors$between, FALSE)
  diag(rates) <- rowSums(factors$within)
  rates <- rates / pmax(rowSums(system$modelled), 1)
  # Arnoldi's method: exact up to this many regions, and beyond it best for the largest eigenvalue.
  basis <- matrix(sqrt(seq_len(nrow(rates)) / sum(seq_len(nrow(rates)))))
  while (ncol(basis) < min(nrow(rates), 100L)) {
    further <- rates %*% basis[, ncol(basis)]
    size <- sqrt(sum(further^2))
    for (pass in 1:2) further <- further - basis %*% crossprod(basis, further)
    if (sqrt(sum(further^2)) <= 1e-12 * size) break
    basis <- cbind(basis, further / sqrt(sum(further^2)))
  }
  max(Mod(eigen(crossprod(basis, rates %*% basis), only.values = TRUE)$values))
}

#' @param object A result of `spread_sources()` by date (data frame).
#' @param regions Character vector: the regions to draw. By default all, or the largest 24 of more.
#' @param ... Not used.
#' @rdname spread_sources
#' @export
autoplot.epi_sources <- function(object, regions = NULL, ...) {
  warn_unused(...)
  parts <- c(Imported = "imported", `Own spread` = "own", Baseline = "baseline")
  check_frame(object, c("region", "date", "observed", parts))
  shown <- regions_to_draw(object$region, regions, object$observed)
  data <- take_rows(object, object$region %in% shown)
  long <- stack_frames(
    lapply(parts, function(part) c(data[c("region", "date")], list(cases = data[[part]]))), "part"
  )
  long$part <- factor(long$part, names(parts))
  width <- ggplot2::resolution(as.double(data$date), zero = FALSE)
  ggplot2::ggplot(long, ggplot2::aes(.data$date)) +
    ggplot2::geom_col(ggplot2::aes(y = .data$cases, fill = .data$part), width = width) +
    observed_points("observed", data) +
    ggplot2::scale_fill_manual(values = c(series_colours[2:1], "grey75")) +
    facet_series() +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, y = "New cases (points: observed)", fill = NULL)
}
