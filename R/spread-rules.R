# Refuse settings of a model that do not go together.
check_combination <- function(model, call) {
  decay <- decay_call(model$between, call)
  faults <- c(
    if (model$family == "negbin") count_faults(model) else least_squares_faults(model, decay),
    effect_faults(model),
    "{.arg waning} changes the susceptible share, which {.arg susceptible} already gives." =
      !is.null(model$waning) & !is.null(model$susceptible),
    "{.fn decay} needs {.arg pairs} without dates." =
      !is.null(decay) & !is.null(model$pairs[["date"]])
  )
  if (any(faults)) abort_epi(names(which(faults))[1L], call = call)
}

# Whether a count model has each possible fault, in a vector named by what to say of it.
count_faults <- function(model) {
  present <- c(has_baseline(model), !is.null(model$within), !is.null(model$between))
  c(
    "The negative-binomial family models reported counts: it takes no rates, {.arg instruments} or
     {.arg undocumented}." =
      model$scale == "rate" | !is.null(model$instruments) | !is.null(model$undocumented),
    "The terms of {.arg baseline} multiply its intercept, so the formula needs one." =
      has_baseline_terms(model) & !has_baseline(model),
    "{.arg random} names a part that the model does not have." =
      !all(model$random %in% model_parts[present]),
    "The model has no baseline and no transmission." = !any(present),
    "{.arg bias_correction} is only for least squares." = model$bias_correction,
    "{.arg autocorrelation} does not go with {.arg date_effects}. With date effects, allow for
     autocorrelation by {.code vcov = \"cluster\"}." = model$autocorrelation & model$date_effects
  )
}

# The same for least squares, given the model's call of `decay()` or `NULL`.
least_squares_faults <- function(model, decay) {
  c(
    "Terms of {.arg baseline} need {.code family = \"negbin\"}. For least squares put them in
     {.arg controls}." = has_baseline_terms(model),
    "{.fn decay} needs {.code family = \"negbin\"}. For least squares choose the power, as in
     {.code between = ~ 0 + I(distance^-2)}." = !is.null(decay),
    "{.arg random} needs {.code family = \"negbin\"}." = !is.null(model$random),
    "{.arg autocorrelation} needs {.code family = \"negbin\"}. Least squares is biased if the
     errors are autocorrelated." = model$autocorrelation,
    "Least squares with region or date effects has intercepts, so {.arg baseline} cannot be NULL." =
      !has_baseline(model) & (model$pooling == "fixed" | model$date_effects),
    "{.arg instruments} do not go with {.arg date_effects}, {.arg bias_correction} or an estimated
     lag." = !is.null(model$instruments) &
      (model$date_effects | model$bias_correction | is_estimated(model$lag))
  )
}

# The same for the effects of regions and dates, in either family.
effect_faults <- function(model) {
  c(
    "{.arg random} needs {.code pooling = \"pooled\"}." =
      !is.null(model$random) & model$pooling != "pooled",
    "{.arg date_effects} compare regions, so they need {.code pooling = \"fixed\"} or
     {.code \"pooled\"}." = model$date_effects & model$pooling == "none",
    "{.arg bias_correction} is for the region effects of {.code pooling = \"fixed\"}." =
      model$bias_correction & model$pooling != "fixed"
  )
}

# Refuse those of the `features` "date_effects", "bias_correction" and "lag" that a model has.
# `what` starts the sentence.
refuse_features <- function(model, features, what, call) {
  has <- c(
    date_effects = isTRUE(model$date_effects), bias_correction = isTRUE(model$bias_correction),
    lag = is_estimated(model$lag)
  )
  names <- c(
    date_effects = "`date_effects`", bias_correction = "`bias_correction`",
    lag = "a `lag_distribution()` whose decay is estimated"
  )
  refused <- names[features][has[features]]
  if (length(refused) > 0L) abort_epi("{what} does not work with {refused}.", call = call)
}
