# Everything that a spread model needs of a panel, whatever the lag: its `index`, the `series` for
# C, the evaluated formulas (`parts`), and the `source`. That is an environment with the panel, the
# model and the recipes, which all fits of one call share, so that `saveRDS()` writes the panel
# once. Give a fit's `recipes` to code new data as it did.
spread_inputs <- function(panel, model, call, recipes = NULL) {
  if (model$family == "negbin") warn_of_count_likelihood(panel)
  index <- panel_index(panel)
  if (!is.null(model$between)) check_between(panel, index, call)
  formulas <- lapply(stats::setNames(nm = c(panel_terms(), "instruments")), function(x) model[[x]])
  formulas$controls <- formulas$controls %||% ~1
  if (is.null(model$controls)) environment(formulas$controls) <- baseenv()
  parts <- Map(function(formula, arg) {
    covariate_columns(formula, panel, arg, recipes[[arg]], call)
  }, formulas, names(formulas))
  parts$between <- pair_columns(model, index, recipes$between, call)
  source <- new.env(parent = emptyenv())
  source$panel <- panel
  source$model <- model
  source$recipes <- lapply(parts, `[[`, "recipe")
  series <- c(
    spread_counts(panel, model, index, call),
    list(day = period_time(panel$date, index$period), offsets = c(0L, index$last))
  )
  list(index = index, series = series, parts = parts, source = source)
}

# Refuse a panel whose regions cannot be summed by date.
check_between <- function(panel, index, call) {
  if (length(index$regions) < 2L) {
    abort_epi("{.arg between} needs at least two regions; the panel has one.", call = call)
  }
  check_in_step(panel, index, "`between`", call)
}

# The response `y`, the `susceptible` share, the total that has `left` the susceptible, and the
# `documented` share if the model has one.
spread_counts <- function(panel, model, index, call) {
  counts <- list(new = panel$cases, left = panel$cum_cases)
  scaled <- model$scale == "rate" || !is.null(model$undocumented)
  if (scaled || is.null(model$susceptible)) {
    require_population(panel, index, strict = model$pooling != "none" || scaled, call)
    alive <- living(panel, call)
  }
  if (!is.null(model$undocumented)) {
    check_frame(panel, "tests", call = call)
    counts <- scale_up(panel, model$undocumented, call)
  }
  if (is.null(model$susceptible)) {
    if (!is.null(model$waning)) counts$left <- still_immune(counts$left, panel, index, model)
    share <- (panel$population - counts$left) / alive
    if (known_range(share)[1L] < 0) {
      refuse_rows(panel, share < 0, "Cumulative cases exceed the population", call)
    }
  } else if (is.character(model$susceptible)) {
    check_frame(panel, model$susceptible, call = call)
    share <- as_counts(panel, model$susceptible, call)
  } else {
    share <- rep(as.double(model$susceptible), nrow(panel))
  }
  y <- if (model$scale == "rate") counts$new / alive else counts$new
  list(y = y, susceptible = share, left = counts$left, documented = counts[["f"]])
}

# Of the `total` who were ever infected, those who are out of the susceptible when immunity wanes.
# The dead do not return.
still_immune <- function(total, panel, index, model) {
  time <- periods_between(rep(panel$date[index$first], index$size), panel$date, index$period) + 1
  for (rows in region_rows(index)) {
    rows <- rows[!is.na(total[rows])]
    new <- replace(numeric(max(time[rows], 1)), time[rows], increments(total[rows]))
    total[rows] <- stats::filter(new, immune_retention(model), "recursive")[time[rows]]
  }
  pmax(total, zero_missing(panel[["cum_deaths"]] %||% 0))
}

# Refuse a panel without populations, and if `strict` one that lacks any. Otherwise only that region
# fails.
require_population <- function(panel, index, strict, call) {
  hint <- "Add it with {.fn add_covariates}. A model of counts can use {.code susceptible = 1}."
  if (is.null(panel[["population"]])) {
    abort_epi(c(
      "The panel has no {.field population} for {some_of(index$regions)}.",
      i = hint
    ), call = call)
  }
  if (strict && anyNA(panel$population)) {
    refuse_rows(panel, is.na(panel$population), "The population is missing", call, hint)
  }
}

# The share of the immune who are still so a period later.
immune_retention <- function(model) {
  1 - 1 / (model$waning %||% Inf)
}
