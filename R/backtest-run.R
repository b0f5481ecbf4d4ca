#' Score forecasts out of sample
#'
#' From each origin, `backtest()` hands every model the data as they stood on that day, and scores
#' its forecasts against what was reported afterwards.
#'
#' @section Models:
#' Each element of `models` is one of:
#'
#' * `"naive"`: repeat the last observed week (the last period, if the panel is not daily), with
#'   intervals calibrated on its past errors as in [forecast_incidence()];
#' * a [spread_model()], a [diffusion_model()], the name of a curve such as `"dmp"`, or `"sird"`;
#' * a function such as [forecast_incidence()]. It gets the panel, then the horizon, then
#'   `quantiles` if it has an argument for them. It returns a fit that has a `forecast()` method, or
#'   a data frame of `region`, `date` or `horizon`, `predicted` and, unless it is a point forecast,
#'   `quantile_level`.
#'
#' A model that fails from an origin or for a region does not stop the others: its rows are `NA`,
#' there is a warning, and [failures()] gives the reasons.
#'
#' @section Nothing from after the origin:
#' A correction that [clean_panel()] backfills changes earlier days. `backtest()` therefore undoes
#' the logged [repairs()], cuts the panel at the origin, and only then applies `clean`. Covariates
#' are cut too. It cannot undo what it has no record of, such as revisions made at the source or
#' cleaning done before the panel was written to a text file.
#'
#' @section Several cores or machines:
#' The origins run on the workers of [future::plan()], if you have set one, with the same results
#' as a sequential run. See `vignette("forecasts")` for a cluster.
#'
#' @param panel A panel (data frame), cleaned or not.
#' @param models Named list of models; see below. By default the naive rule and
#'   [forecast_incidence()], or [forecast_fatality()] for deaths.
#' @param origins Date vector (or strings such as `"2020-09-06"`): the last day that each forecast
#'   may see. By default up to 12, a week or a period apart: the latest that leave a full
#'   horizon to score.
#' @param horizon Whole number: how many of the panel's periods to forecast.
#' @param window Whole number of recent periods to fit on, or `Inf` for all. One number applies to
#'   every model, and a named vector such as `c(recent = 28)` to the models it names. For a spread
#'   model it counts regression rows, so the lagged days come on top.
#' @param quantiles Numeric vector of levels to score, or `NULL` for the nine of [epi_forecast].
#'   The median and the ends of the 50% and 90% intervals are always added.
#' @param outcome String: the count to score. Only `"naive"` and functions can forecast `"deaths"`.
#' @param clean Function of a panel, applied inside each origin, and to the whole panel for the
#'   observed values. `identity` leaves the counts as they were published.
#' @param seed Whole number for models that simulate, or `NULL` to draw from the current stream.
#' @return A data frame of class `epi_backtest`, with a row for each `model`, `origin`, `region` and
#'   `date` that has an `observed` count:
#'
#'   * `horizon`, in periods after the origin;
#'   * `predicted`, the median, and `conf.low` and `conf.high`, the 90% interval;
#'   * `abs_error`, the absolute error of the median;
#'   * `wis`, the weighted interval score (Bracher et al. 2021): twice the mean quantile loss. For
#'     a point forecast it is the absolute error, and it is `NA` if only some levels were given;
#'   * `covered_50` and `covered_90`: whether the interval, ends included, held the observation;
#'   * `naive_error` and `naive_wis`: the naive rule's scores for the same target.
#'
#'   [summary.epi_backtest()] and `autoplot()` average them.
#' @references Bracher, J., Ray, E. L., Gneiting, T. and Reich, N. G. (2021). Evaluating epidemic
#'   forecasts in an interval format. *PLOS Computational Biology* 17, e1008618.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' models <- list(naive = "naive", default = forecast_incidence, recent = spread_model())
#' scores <- backtest(panel, models, min(panel$date) + c(42, 56), window = c(recent = 28))
#' summary(scores)
#' autoplot(scores)
#' @export
backtest <- function(panel, models = NULL, origins = NULL, horizon = 14, window = Inf,
                     quantiles = NULL, outcome = c("cases", "deaths"), clean = clean_panel,
                     seed = 1) {
  outcome <- check_choice(outcome)
  panel <- as_panel(panel, outcome)
  request <- forecast_request(horizon, quantiles)
  check_class(clean, "function", "a function of a panel")
  models <- backtest_models(models, outcome)
  index <- panel_index(panel)
  check_spacing(panel, index, environment())
  study <- list(
    published = as_published(panel), models = models, windows = model_windows(window, models),
    truth = quietly_clean(panel, clean, outcome)[c("region", "date", outcome)],
    horizon = request$horizon, period = index$period, outcome = outcome, clean = clean,
    quantiles = sort(union(request$quantiles, c(0.05, 0.25, 0.5, 0.75, 0.95))), seed = seed
  )
  origins <- backtest_origins(origins, panel$date, request$horizon, index$period)
  runs <- map_futures(
    origins, run_origin, study,
    label = "Backtesting", seed = seed, closures = model_closures(c(models, clean))
  )
  collect_runs(runs, names(models))
}

#' Check the origins, or choose them
#' @param origins Dates, strings or `NULL`.
#' @param dates Date vector: the panel's.
#' @param horizon Whole number of periods.
#' @param period Number: the days in a period.
#' @param call Environment of the function to blame.
#' @noRd
backtest_origins <- function(origins, dates, horizon, period, call = caller_env()) {
  span <- range(dates)
  if (is.null(origins)) {
    cycle <- cycle_length(period)
    origins <- add_periods(span[2L], -horizon - cycle * 11:0, period)
    origins <- origins[origins >= add_periods(span[1L], 2 * cycle, period)]
    if (length(origins) == 0L) {
      abort_epi(c(
        "The panel is too short to choose origins for a horizon of {horizon}.",
        i = "Give {.arg origins}, or a shorter {.arg horizon}."
      ), call = call)
    }
  }
  if (is.character(origins) && all(validEnc(origins))) {
    # Origins may be time stamps or lack their leading zeros. Other text stays for the error.
    parsed <- as.Date(substr(origins, 1L, 20L), "%Y-%m-%d")
    if (!anyNA(parsed)) origins <- parsed
  }
  origins <- sort(unique(check_date(origins, several = TRUE, "origins", call)))
  outside <- origins < span[1L] | origins >= span[2L]
  if (any(outside)) {
    abort_epi(c(
      "{.arg origins} must leave data to fit and to score, unlike {some_of(origins[outside])}.",
      i = "Choose dates from {span[1L]} to {span[2L] - 1}."
    ), call = call)
  }
  origins
}

#' Clean a panel without repeating the cleaner's messages
#' @param panel Checked panel (data frame).
#' @param clean Function of a panel.
#' @param outcome String: a column that must survive.
#' @param call Environment of the function to blame.
#' @noRd
quietly_clean <- function(panel, clean, outcome, call = caller_env()) {
  cleaned <- with_context(
    suppressMessages(suppressWarnings(clean(panel), "epispread_warning")), "`clean` failed.", call
  )
  as_panel(cleaned, outcome, "clean(panel)", call)
}

#' The panel as it stood at an origin
#' @param origin Date.
#' @param study List of the settings of `backtest()`.
#' @noRd
panel_at <- function(origin, study) {
  data <- take_rows(study$published, study$published$date <= origin)
  # A row that filled a gap after a region's latest report exists only because of a later one.
  index <- panel_index(data)
  reports <- cumsum(!is.na(data$cases) | !is.na(data$cum_cases) | !is.na(data[[study$outcome]]))
  pending <- c(0L, reports[-nrow(data)]) == rep(reports[index$last], index$size)
  quietly_clean(new_panel(take_rows(data, !pending)), study$clean, study$outcome, NULL)
}

#' The origin, or in a monthly panel the latest of its dates that the origin has reached
#' @inheritParams panel_at
#' @noRd
last_date_by <- function(origin, study) {
  dates <- study$published$date
  if (is_monthly(study$period)) max(dates[dates <= origin]) else origin
}

#' Forecast and score every model from one origin
#' @inheritParams panel_at
#' @return List of the data frames `scores`, `failures` and `warnings`.
#' @noRd
run_origin <- function(origin, study) {
  ahead <- ceiling(periods_between(last_date_by(origin, study), study$truth$date, study$period))
  observed <- study$truth[[study$outcome]]
  rows <- which(ahead >= 1 & ahead <= study$horizon & !is.na(observed))
  targets <- new_frame(list(
    origin = rep(origin, length(rows)), region = study$truth$region[rows],
    date = study$truth$date[rows], horizon = as.integer(ahead[rows]), observed = observed[rows]
  ))
  # Lazy, so that an origin without usable data is a failure of its models and not of the study.
  delayedAssign("known", panel_at(origin, study))
  run <- function(model, window) try_model(model, window, known, targets, origin, study)
  naive <- run("naive", Inf)
  runs <- Map(function(model, window) {
    result <- if (identical(model, "naive") && window == Inf) naive else run(model, window)
    result$scores[c("naive_error", "naive_wis")] <- naive$scores[c("abs_error", "wis")]
    result
  }, study$models, study$windows)
  parts <- stats::setNames(nm = c("scores", "failures", "warnings"))
  lapply(parts, function(part) stack_frames(lapply(runs, `[[`, part), "model"))
}

#' Join the origins' results, and report what went wrong
#' @param runs List of results of `run_origin()`.
#' @param models Character vector of the models' names.
#' @param call Environment of the function to blame.
#' @noRd
collect_runs <- function(runs, models, call = caller_env()) {
  gather <- function(part) stack_frames(lapply(runs, `[[`, part))
  scores <- gather("scores")
  failed <- gather("failures")
  warned <- gather("warnings")
  if (nrow(scores) == 0L) abort_epi("No count follows the origins within the horizon.", call = call)
  first <- take_rows(failed, !duplicated(failed$model))
  lines <- paste0(first$model, " for ", first$region, " from ", first$origin, ": ", first$reason)
  if (all(is.na(scores$predicted))) {
    abort_epi(c("No model gave a forecast.", as_bullets(lines)), call = call)
  }
  if (nrow(failed) > 0L) {
    warn_unfitted("{nrow(failed)} forecast{?s} of a region from an origin failed.", lines)
  }
  for (i in which(!duplicated(warned$model))) {
    warn_epi(c(
      "Model {.val {warned$model[i]}} gave {sum(warned$model == warned$model[i])} warning{?s}.",
      i = "The first, from {warned$origin[i]}: {warned$message[i]}"
    ))
  }
  scores <- take_rows(scores, order(match(scores$model, models)))
  attr(scores, "failures") <- failed
  new_result(scores, c("epi_backtest", "data.frame"))
}
