#' Compare diffusion curves and the SIRD model
#'
#' @description
#' Fits several models to every region and ranks them by BIC, to show which describes each region's
#' wave best.
#'
#' The defaults follow Table 2 of Furlan and Mortarino (2021). Every model is scored on its
#' residuals of cumulative cases, the SIRD model on the sum of its compartments and with five
#' coefficients. The criteria treat those residuals as independent, which they are not, so they
#' favour curves with many coefficients.
#'
#' For real counts, use `family = "negbin"`. The criteria then come from the likelihood of the new
#' cases, for the SIRD model too. That likelihood still treats the days as independent, even with
#' `autocorrelation = TRUE`, so under either family read small differences as ties.
#'
#' @details
#' `coef_table(comparison)` lays the result out as the paper's Table 2, and
#' `autoplot(comparison, horizon = 21)` as its Figures 4 and 6 to 9.
#'
#' @param panel A panel (data frame).
#' @param models Character vector or list of models: names as in [fit_diffusion()], `"sird"`, or
#'   [diffusion_model()] objects. The names of a list become labels. The default is the paper's six
#'   curves and the SIRD model; those that need a column which the panel lacks are left out, with a
#'   message.
#' @param variance String: the error variance of a least-squares SIRD fit, as in [fit_sird()]. The
#'   paper's tables use `"separate"`.
#' @inheritParams fit_diffusion
#' @param x The result of `compare_diffusion()`.
#' @param ... Not used.
#' @return A data frame of class `diffusion_comparison`, best first within each region: `region`,
#'   `model`, `rank`, the number of coefficients `k`, `r.squared`, `bic_rss`, `rho2`, `AIC`, `BIC`,
#'   `deviance`, `nobs`, `final_size`, `share_reached`, `peak_date` and `flags` (see
#'   [glance.curve_fit()]). A fit to fewer days than the others has no rank. Flags give no warning
#'   here, and `shape` is not checked: compare the final sizes instead.
#'
#' The attribute `fits` holds the fits by model and region. [failures()] lists the `region`, `model`
#' and `reason` of those that failed. `augment()` stacks the observed and fitted cases, which
#' [autoplot()][autoplot.curve_fit] draws.
#' @inherit diffusion_model references
#' @examples
#' panel <- subset(simulate_panel(seed = 1), region %in% c("R1", "R2"))
#' models <- c("logistic", "gompertz", "richards", "sird")
#' comparison <- compare_diffusion(panel, models, family = "negbin")
#' comparison
#' autoplot(comparison)
#' @export
compare_diffusion <- function(panel, models = NULL, variance = c("common", "separate"),
                              family = c("gaussian", "negbin"), wave = NULL, weekday = NULL,
                              autocorrelation = FALSE) {
  call <- environment()
  options <- curve_options(family, wave, weekday, autocorrelation)
  variance <- sird_variance(variance, !missing(variance), options)
  panel <- observed_counts(panel, as_given = TRUE)
  if (options$counts) warn_of_count_likelihood(panel)
  models <- as_curve_models(models %||% supported_models(panel), call)
  check_frame(panel, unique(unlist(lapply(models, model_needs))))
  results <- map_progress(models, function(model) {
    if (is.character(model)) {
      sird_by_region(panel, variance, NULL, options)
    } else {
      diffusion_by_region(panel, model, NULL, options)
    }
  }, "Comparing models")
  fits <- lapply(results, Filter, f = is.list)
  failed <- stack_frames(lapply(results, failure_frame), "model")[c("region", "model", "reason")]
  signal_failures(first_failures(failed), all(lengths(fits) == 0L), call)
  table <- rank_models(stack_comparison(fits, score_fit))
  attr(table, "fits") <- fits
  attr(table, "failures") <- failed
  new_result(table, c("diffusion_comparison", "data.frame"))
}

# The columns that a curve, or "sird", needs besides the cases.
model_needs <- function(model) {
  if (identical(model, "sird")) sird_needs else as_diffusion_model(model)$covariates
}

# The default models that a panel has the columns for.
supported_models <- function(panel) {
  models <- c(names(named_curves), "sird")
  present <- names(panel)[!vapply(panel, function(x) all(is.na(x)), logical(1L))]
  absent <- lapply(models, function(model) setdiff(model_needs(model), present))
  left_out <- lengths(absent) > 0L
  if (any(left_out)) {
    inform_epi("Leaving out {.val {models[left_out]}}: the panel has no {.field {unlist(absent)}}.")
  }
  models[!left_out]
}

# The user's models as a list of `diffusion_model`s and "sird", named by their labels.
as_curve_models <- function(models, call) {
  if (inherits(models, "diffusion_model")) models <- list(models)
  if (!(is.character(models) || is.list(models)) || length(models) == 0L) {
    abort_argument(models, "names of curves or a list of models", "models", call)
  }
  labels <- rlang::names2(models)
  models <- lapply(models, function(model) {
    if (identical(model, "sird")) model else as_diffusion_model(model, "models", call)
  })
  own <- vapply(models, function(model) if (is.character(model)) model else model$name, "")
  labels[labels == ""] <- own[labels == ""]
  if (anyDuplicated(labels)) {
    abort_epi(c(
      "More than one model is called {.val {labels[anyDuplicated(labels)]}}.",
      i = "Give {.arg models} as a list with different names."
    ), call = call)
  }
  stats::setNames(models, labels)
}

# Each region's first failure, labelled with all the models that failed there.
first_failures <- function(failed) {
  models <- split(failed$model, factor(failed$region, unique(failed$region)))
  first <- take_rows(failed, !duplicated(failed$region))
  first$region <- sprintf("%s (%s)", first$region, vapply(models, toString, ""))
  first
}

# Stack the frames `method(fit)` under `region` and `model`; `fits` is by model, then by region.
stack_comparison <- function(fits, method) {
  table <- stack_frames(lapply(fits[lengths(fits) > 0L], stack_by_region, method), "model")
  table[union(c("region", "model"), names(table))]
}

# A fit's row of the comparison, with criteria from its cases alone so that SIRD is comparable.
score_fit <- function(fit) {
  scores <- glance(fit)
  scores$rank <- NA_integer_
  scores$nobs <- length(fit$series$y)
  scores$k <- sum(!fit$model$fixed)
  loglik <- rss_to_loglik(scores$deviance, scores$nobs)
  noise <- 1L
  if (inherits(fit, "curve_counts")) {
    rows <- seq_len(scores$nobs) > is_cut(fit$series)
    cases <- fit$counts$cases
    cases$y <- pmax(increments(fit$series$y), 0)[rows]
    cases$mean <- c(fitted(fit)[1L], utils::tail(cases$mean, scores$nobs - 1L))[rows]
    loglik <- counts_loglik(list(cases))
    noise <- noise_parameters(list(cases))
    scores$nobs <- sum(rows)
  }
  scores[c("AIC", "BIC")] <- information_criteria(loglik, scores$k + noise, scores$nobs)
  scores[c(
    "rank", "k", "r.squared", "bic_rss", "rho2", "AIC", "BIC", "deviance", "nobs", "final_size",
    "share_reached", "peak_date", "flags"
  )]
}

# Rank and sort a table of scores by BIC within regions; a fit to fewer days gets no rank.
rank_models <- function(table) {
  whole <- table$nobs == stats::ave(table$nobs, table$region, FUN = max)
  ranks <- stats::ave(ifelse(whole, table$BIC, NA_real_), table$region, FUN = function(bic) {
    rank(bic, na.last = "keep", ties.method = "first")
  })
  table$rank <- as.integer(ranks)
  take_rows(table, order(table$region, table$rank, method = "radix"))
}

#' @rdname compare_diffusion
#' @export
augment.diffusion_comparison <- function(x, ...) {
  warn_unused(...)
  compared_values(x, 0L)
}

# The observed and fitted cases of the fits that a comparison still lists, `horizon` periods on.
compared_values <- function(x, horizon, call = caller_env()) {
  check_frame(x, c("region", "model"), call = call)
  lost <- "This comparison has lost its fits: choose its rows with {.code x[rows, ]}."
  fits <- attr(x, "fits") %||% abort_epi(lost, call = call)
  kept <- Map(function(by_region, model) {
    by_region[names(by_region) %in% x$region[x$model == model]]
  }, fits, names(fits))
  stack_comparison(kept, function(fit) {
    values <- continued(fit, horizon)
    values[!names(values) %in% c(compartments, paste0(".fitted_", compartments))]
  })
}

#' @rdname autoplot.curve_fit
#' @export
autoplot.diffusion_comparison <- function(object, type = "daily", regions = NULL, ...,
                                          horizon = 0) {
  warn_unused(...)
  values <- compared_values(object, horizon)
  shown <- regions_to_draw(values$region, regions, values$cases)
  values <- take_rows(values, values$region %in% shown)
  values$model <- factor(values$model, unique(values$model))
  # One region has room for a panel per model.
  if (length(shown) == 1L) {
    plot_curves(values, type) + facet_series("model", "fixed") + ggplot2::labs(subtitle = shown)
  } else {
    plot_curves(values, type, "model") + facet_series() + drawn_caption(shown)
  }
}
