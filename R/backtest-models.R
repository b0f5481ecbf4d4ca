# The user's `models` as a checked and named list; by default those that suit the `outcome`.
backtest_models <- function(models, outcome, call = caller_env()) {
  models <- models %||% switch(outcome,
    cases = list(naive = "naive", forecast_incidence = forecast_incidence),
    deaths = list(naive = "naive", forecast_fatality = forecast_fatality)
  )
  if (is.character(models)) models <- as.list(models)
  if (!rlang::is_bare_list(models)) models <- list(model = models)
  labels <- rlang::names2(models)
  own_name <- labels == "" & vapply(models, rlang::is_string, logical(1L))
  labels[own_name] <- unlist(models[own_name])
  if (length(models) == 0L || any(labels == "") || anyDuplicated(labels)) {
    abort_epi(c(
      "{.arg models} must be a list with a different name for each model.",
      i = "For example {.code list(naive = \"naive\", lag7 = spread_model(lag = 7))}."
    ), call = call)
  }
  for (i in seq_along(models)) check_backtest_model(models[[i]], labels[i], outcome, call)
  stats::setNames(models, labels)
}

# Refuse what is not a model, or cannot forecast the `outcome`.
check_backtest_model <- function(model, label, outcome, call) {
  if (identical(model, if (outcome == "cases") forecast_fatality else forecast_incidence)) {
    abort_epi("Model {.val {label}} does not forecast {outcome}: set {.arg outcome}.", call = call)
  }
  if (is.function(model) || identical(model, "naive")) {
    return(invisible())
  }
  arg <- paste0("models$", label)
  if (outcome != "cases") abort_argument(model, "\"naive\" or a function, for deaths", arg, call)
  if (is.character(model)) {
    check_string(model, arg, call)
    check_choice(model, c("naive", "sird", curve_names), arg, call)
  } else {
    must <- "a `spread_model()`, a `diffusion_model()`, a name or a function"
    check_class(model, c("spread_model", "diffusion_model"), must, arg, call)
  }
}

# Each model's window, from one number or a vector named by model.
model_windows <- function(window, models, call = caller_env()) {
  check_window(window, several = TRUE, call = call)
  if (length(window) == 1L && is.null(names(window))) {
    return(rep(window, length(models)))
  }
  if (!all(rlang::names2(window) %in% names(models))) {
    must <- paste0("one number, or named by model (", some_of(names(models)), ")")
    abort_argument(window, must, "window", call)
  }
  replace(rep(Inf, length(models)), match(names(window), names(models)), window)
}

# The functions and formulas in a list of models, whose global variables the workers need.
model_closures <- function(models) {
  parts <- do.call(c, lapply(unname(models), function(x) if (is.list(x)) unclass(x) else list(x)))
  Filter(function(part) is.function(part) || rlang::is_formula(part), parts)
}

# Run one model on the `panel` as it stood at an origin, and return the columns of its `scores` for
# the `targets`, of its `failures` and of its `warnings`.
try_model <- function(model, window, panel, targets, origin, study) {
  warnings <- character()
  keep_warning <- function(warning) {
    # The regions that failed are listed as failures.
    if (!inherits(warning, "epispread_unfitted")) warnings <<- c(warnings, condition_text(warning))
    tryInvokeRestart("muffleWarning")
  }
  run <- function() {
    frame <- with_seed(study$seed, model_forecast(model, window, panel, origin, study))
    predicted <- match_forecast(frame, targets, study)
    if (identical(model, "naive")) predicted <- with_published(predicted, panel, targets, study)
    list(
      predicted = predicted, failed = attr(frame, "failures"), reason = "no forecast returned",
      nowcast = "reported" %in% names(frame) && all(frame$date <= study$last)
    )
  }
  result <- tryCatch(
    withCallingHandlers(silently(run()), warning = keep_warning),
    error = function(error) list(reason = condition_text(error))
  )
  scores <- score_quantiles(result$predicted, targets$observed, study$quantiles)
  nowcast <- result$nowcast %||% identical(model, nowcast_incidence)
  lacking <- unique(targets$region[is.na(scores$predicted) & (targets$horizon <= 0) == nowcast])
  reasons <- as.character(result$failed$reason)[match(lacking, result$failed$region)]
  if (!is.null(result$predicted)) {
    reasons[!lacking %in% panel$region] <- "it had no report by the origin"
  }
  predicted <- result$predicted %||% matrix(NA_real_, nrow(targets), length(study$quantiles))
  levels <- lapply(seq_along(study$quantiles), function(j) predicted[, j])
  names(levels) <- paste0(".level", seq_along(levels))
  list(
    scores = c(targets, scores, levels), nowcast = nowcast,
    failures = list(
      origin = rep(origin, length(lacking)), region = lacking,
      reason = data.table::fcoalesce(reasons, result$reason)
    ),
    warnings = list(origin = rep(origin, length(warnings)), message = warnings)
  )
}

# Give the naive rule's `predicted` medians, for the targets that had been published, the counts of
# the `panel` as it stood.
with_published <- function(predicted, panel, targets, study) {
  past <- which(targets$horizon <= 0)
  regions <- unique(targets$region)
  rows <- match(row_keys(targets, regions)[past], row_keys(panel, regions))
  predicted[past, study$quantiles == 0.5] <- panel[[study$outcome]][rows]
  predicted
}

# One model's forecast frame from an origin.
model_forecast <- function(model, window, panel, origin, study) {
  # A region that has not reported for a few days must be forecast that much further.
  silence <- floor(periods_between(panel$date[panel_index(panel)$last], study$last, study$period))
  task <- list(
    horizon = study$horizon + max(0, silence[silence <= 7]), quantiles = study$quantiles,
    outcome = study$outcome, origin = study$last, period = study$period, window = window,
    versions = if (!is.null(study$versions)) {
      take_rows(study$versions, study$versions$as_of <= origin)
    }
  )
  result <- run_model(model, panel, task)
  if (is.data.frame(result) || !is.object(result)) {
    return(result)
  }
  frame <- forecast(result, horizon = task$horizon, quantiles = task$quantiles)
  attr(frame, "failures") <- stack_frames(lapply(list(result, frame), attr, "failures"))
  frame
}

# Fit a model at an origin, and return the fit or a forecast frame; `model_forecast()` sets `task`.
run_model <- function(model, panel, task) {
  UseMethod("run_model")
}

#' @export
run_model.function <- function(model, panel, task) {
  if (identical(model, nowcast_incidence)) {
    return(model(fitting_window(panel, task), task$versions, task$quantiles, task$horizon))
  }
  if (!is.null(task$versions) && "versions" %in% names(formals(model))) {
    formals(model)$versions <- task$versions
  }
  call_forecaster(model, fitting_window(panel, task), task$horizon, task$quantiles)
}

#' @export
run_model.character <- function(model, panel, task) {
  panel <- fitting_window(panel, task)
  switch(model,
    naive = forecast_naive(panel, task$horizon, task$quantiles, task$outcome),
    sird = fit_sird(panel),
    fit_diffusion(panel, model)
  )
}

#' @export
run_model.diffusion_model <- function(model, panel, task) {
  fit_diffusion(fitting_window(panel, task), model)
}

#' @export
run_model.spread_model <- function(model, panel, task) {
  dated <- model$pairs[["date"]]
  if (!is.null(dated)) model$pairs <- take_rows(model$pairs, dated <= task$origin)
  fit_spread(fitting_window(panel, task, lag_depth(model$lag)), model)
}

# The rows that a model may be fitted on: its window, and the `lead` periods that its lags need.
fitting_window <- function(panel, task, lead = 0L) {
  if (task$window == Inf) {
    return(panel)
  }
  recent <- periods_between(panel$date, task$origin, task$period) < task$window + lead
  restore_panel(take_rows(panel, recent), panel)
}

# Call a user's function with as many of the arguments as it takes.
call_forecaster <- function(forecaster, panel, horizon, quantiles) {
  accepted <- as.list(formals(forecaster))
  if ("quantiles" %in% names(accepted)) {
    return(forecaster(panel, horizon, quantiles = quantiles))
  }
  required <- sum(vapply(accepted, rlang::is_missing, logical(1L)) & names(accepted) != "...")
  if (required >= 3L) {
    forecaster(panel, horizon, quantiles)
  } else if ("..." %in% names(accepted)) {
    forecaster(panel, horizon, quantiles = quantiles)
  } else if (length(accepted) >= 2L) {
    forecaster(panel, horizon)
  } else {
    forecaster(panel)
  }
}

# Check the `frame` that a model returned, and lay it out as a matrix of targets by levels.
match_forecast <- function(frame, targets, study) {
  check_frame(frame, c("region", "predicted"), "the forecast", NULL)
  check_class(frame$predicted, c("numeric", "integer"), "numeric", "predicted", NULL)
  frame$region <- code_text(frame$region)
  if (is.null(frame[["date"]])) {
    check_frame(frame, "horizon", "the forecast", NULL)
    rows <- match(paste(frame$region, frame$horizon), paste(targets$region, targets$horizon))
  } else {
    check_class(frame$date, "Date", "of class Date", "date", NULL)
    regions <- unique(targets$region)
    rows <- match(row_keys(frame, regions), row_keys(targets, regions))
  }
  columns <- match(signif(frame[["quantile_level"]] %||% 0.5, 12L), study$quantiles)
  cells <- rows + nrow(targets) * (columns - 1)
  if (anyDuplicated(cells, incomparables = NA)) {
    abort_epi("The forecast has more than one row for a region, date and level.", call = NULL)
  }
  usable <- !is.na(cells) & is.finite(frame$predicted)
  predicted <- matrix(NA_real_, nrow(targets), length(study$quantiles))
  predicted[cells[usable]] <- frame$predicted[usable]
  predicted
}
