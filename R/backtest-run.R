#' Score forecasts out of sample
#'
#' Shows how well forecasting models would have done on your own data. An *origin* is a past date
#' from which a forecast is made. At each origin, `backtest()` gives every model the counts up to
#' that date, and scores its forecasts against what was reported afterwards. Only `panel` is needed;
#' `models`, `origins` and `horizon` are the arguments to set next.
#'
#' If the source revises its counts, give `versions`. Otherwise the models see the revised counts,
#' and can score better than they would have in real time.
#'
#' @section Models:
#' Each element of `models` is one of:
#'
#' * `"naive"`, the naive rule: it repeats the last observed week (the last period, if the panel is
#'   not daily), with intervals scaled to its past errors as in [forecast_incidence()];
#' * a [spread_model()], a [diffusion_model()], the name of a curve such as `"dmp"`, or `"sird"`;
#' * a function such as [forecast_incidence()]. It is called with the panel, then the horizon, then
#'   `quantiles` if it has an argument for them. It returns a fit that has a `forecast()` method, or
#'   a data frame of `region`, `date` or `horizon`, `predicted` and, unless it is a point forecast,
#'   `quantile_level`.
#'
#' A model that fails from an origin or for a region does not stop the others: its rows are `NA`,
#' there is a warning, and [failures()] gives the reasons.
#'
#' @section What a model sees:
#' [clean_panel()] can change earlier counts to absorb a later correction, which would leak later
#' information into a forecast. `backtest()` therefore undoes the logged [repairs()], cuts the panel
#' and its covariates at the origin, and only then applies `clean`. It cannot undo what it has no
#' record of, such as cleaning done before the panel was written to a text file.
#'
#' With `versions`, it also undoes the revisions made at the source. An origin is then a day of
#' publication, the models get the counts as they were published by that day, and horizon 1 is the
#' period after the last one published. A function with an argument `versions` also gets the
#' versions up to that day. `panel` supplies the observed counts for the scores, the dates before
#' the first that `versions` lists, and the final values of any column that `versions` lacks, such
#' as a signal.
#'
#' @section Nowcasts:
#' With versions, a model may be [nowcast_incidence()], or a function that returns its result. It is
#' scored on the last `horizon` periods that had been published, whose horizons are 0 and below. For
#' those, the naive rule is the count as published at the origin.
#'
#' @section Several cores or machines:
#' The origins run on the workers of [future::plan()], if you have set one, with the same results as
#' a sequential run. See `vignette("parallel")`.
#'
#' @param panel A panel (data frame), cleaned or not.
#' @param models Named list of models; see below. By default the naive rule and
#'   [forecast_incidence()], or [forecast_fatality()] for deaths.
#' @param origins Date vector, or strings such as `"2020-09-06"`. The default is the latest 12 that
#'   leave a full horizon to score, a week or a period apart, or with `versions` the latest 12 such
#'   days of publication. It omits those by which most regions have under two weeks or periods of
#'   reports.
#' @param horizon Whole number: how many of the panel's periods to forecast.
#' @param window Whole number of recent periods to fit on, or `Inf` for all. One number applies to
#'   every model, and a named vector such as `c(recent = 28)` to the models it names. A spread model
#'   also gets the earlier periods that its lags need.
#' @param quantiles Numeric vector of quantile levels to score, or `"hub"` or `NULL` as in
#'   [epi_forecast]. The median and the limits of the 50% and 90% intervals are always added.
#' @param outcome String: the count to score. Only `"naive"` and functions can forecast `"deaths"`.
#'   Any other column, such as admissions, is given to the models as `cases`.
#' @param clean Function of a panel. It is applied to the data of each origin, and to the whole
#'   panel for the observed values. `identity` leaves the counts as they were published.
#' @param seed Whole number for models that simulate, or `NULL` to draw from your random stream.
#' @param versions Data frame of the counts as they were published, as for [nowcast_incidence()]. To
#'   use the panel's own, give `panel_spec(panel)$versions`: the default, `NULL`, uses them only if
#'   one of the models is `nowcast_incidence`, and otherwise gives a message. `FALSE` uses none.
#' @return A data frame of class `epi_backtest`, with a row for each `model`, `origin`, `region` and
#'   `date` that has an `observed` count:
#'
#'   * `horizon`, in periods after the origin;
#'   * `predicted`, the median, and `conf.low` and `conf.high`, the 90% prediction interval;
#'   * `abs_error`, the absolute error of the median;
#'   * `wis`, the weighted interval score (Bracher et al. 2021), which is twice the mean quantile
#'     loss. Lower is better. For a point forecast it is the absolute error, and it is `NA` if the
#'     model gave only some of the quantiles;
#'   * `covered_50` and `covered_90`: whether the interval, limits included, contains the
#'     observation;
#'   * `naive_error` and `naive_wis`: the naive rule's scores for the same origin, region and date.
#'
#'   [summary.epi_backtest()] averages the scores, and [anova.epi_backtest()] tests the differences
#'   between models. [tidy.epi_backtest()] gives every quantile, and [autoplot.epi_backtest()] draws
#'   the results.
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
                     quantiles = NULL, outcome = "cases", clean = clean_panel,
                     seed = 1, versions = NULL) {
  call <- environment()
  if (identical(outcome, c("cases", "deaths"))) outcome <- "cases"
  outcome <- check_string(outcome, "outcome")
  nowcasts <- any(vapply(c(models), identical, logical(1L), nowcast_incidence))
  check_given(panel, "a panel from `epi_panel()` or `read_panel()`")
  unused <- all(is.null(versions), !nowcasts, !is.null(attr(panel, "versions", exact = TRUE)))
  if (unused) versions <- FALSE
  panel <- observed_counts(panel, outcome, "keep", versions, outcome, totals = FALSE, final = TRUE)
  versions <- if (NROW(attr(panel, "versions")) > 0L) attr(panel, "versions")
  # The models must judge the reports by themselves, as they stood at each origin.
  panel$.status <- NULL
  published <- as_published(panel)
  request <- forecast_request(horizon, quantiles)
  check_class(clean, "function", "a function of a panel")
  index <- panel_index(published)
  if (unused) {
    inform_epi(c(
      "The models see the revised counts, and so may score better than in real time.",
      i = "To give them the counts as published, set {.code versions = panel_spec(panel)$versions}."
    ))
  }
  if (!outcome %in% c("cases", "deaths")) {
    panel <- published <- as_panel(as_cases(published, outcome, call))
    if (!is.null(versions)) versions <- as_cases(versions, outcome, call)
    outcome <- "cases"
  }
  models <- backtest_models(models, outcome)
  if (nowcasts && is.null(versions)) {
    abort_epi(c(
      "A nowcast is scored on the earlier versions of the counts, and there are none.",
      i = "Give {.arg versions}, or read a table that has the day of each report with {.arg as_of}."
    ))
  }
  check_spacing(published, index, call)
  study <- list(
    published = needed_columns(published, models, clean, outcome),
    versions = versions, models = models, nowcasts = nowcasts,
    windows = model_windows(window, models),
    truth = quietly_clean(as_panel(panel), clean, outcome)[c("region", "date", outcome)],
    horizon = request$horizon, period = index$period, outcome = outcome, clean = clean,
    quantiles = sort(union(request$quantiles, c(0.05, 0.25, 0.5, 0.75, 0.95))), seed = seed
  )
  origins <- backtest_origins(origins, study)
  runs <- map_futures(
    origins, run_origin, study,
    label = "Backtesting", seed = seed, closures = model_closures(c(models, clean))
  )
  collect_runs(runs, study)
}

# A table with another count in the place of its cases.
as_cases <- function(data, column, call) {
  data$cases <- as_counts(data, column, call)
  data$cum_cases <- data[[paste0("cum_", column)]]
  data
}

# The `scores`, `failures` and `warnings` of every model from one origin.
run_origin <- function(origin, study) {
  study$last <- last_date_by(origin, study)
  ahead <- ceiling(periods_between(study$last, study$truth$date, study$period))
  earliest <- if (is.null(study$versions)) 0 else -study$horizon
  observed <- study$truth[[study$outcome]]
  rows <- which(ahead > earliest & ahead <= study$horizon & !is.na(observed))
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
    # A nowcast is scored on the dates that had been published, and a forecast on the later ones.
    past <- targets$horizon <= 0
    scored <- if (identical(model, "naive")) !past | study$nowcasts else past == result$nowcast
    if (!all(scored)) result$scores <- take_rows(result$scores, scored)
    result
  }, study$models, study$windows)
  parts <- stats::setNames(nm = c("scores", "failures", "warnings"))
  lapply(parts, function(part) stack_frames(lapply(runs, `[[`, part), "model"))
}

# Join the results of `run_origin()` into a backtest, and report what went wrong.
collect_runs <- function(runs, study, call = caller_env()) {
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
  scores <- take_rows(scores, order(match(scores$model, names(study$models))))
  levels <- startsWith(names(scores), ".level")
  values <- unname(as.matrix(scores[levels]))
  kept <- c(scores[target_columns], list(levels = study$quantiles, values = values))
  scores <- scores[!levels]
  attr(scores, "quantiles") <- kept
  attr(scores, "period") <- study$period
  truth <- take_rows(study$truth, TRUE)
  attr(scores, "observed") <- stats::setNames(truth, c("region", "date", "observed"))
  attr(scores, "failures") <- failed
  new_result(scores, c("epi_backtest", "data.frame"))
}
