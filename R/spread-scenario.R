# The `panel` and `model` of `running_fits()` with the covariates that the user `set`, and the date
# `from` which they differ.
changed_scenario <- function(fitted, set, from, call) {
  panel <- fitted$panel
  model <- fitted$model
  check_set(set, panel, model, call)
  from <- from %||% min(panel$date)
  if (from > max(panel$date)) {
    abort_epi("{.arg from} is after the last date, {max(panel$date)}.", call = call)
  }
  set <- as.list(set)
  keys <- intersect(c("region", "date"), names(set))
  first <- max(panel$date) + 1
  panel <- add_calendar(panel, intersect(names(set), panel_variables(model)))
  for (name in setdiff(names(set), keys)) {
    if (name %in% intersect(panel_variables(model), names(panel))) {
      values <- if (length(keys) > 0L) {
        keyed_values(panel, set[c(keys, name)], call)
      } else {
        set[[name]]
      }
      old <- panel[[name]]
      panel[[name]] <- assign_values(old, values, panel$date >= from, name, call)
      first <- min(first, panel$date[which(panel[[name]] != old)])
    } else {
      dated <- (model$pairs[["date"]] %||% from) >= from
      model$pairs[[name]] <- assign_values(model$pairs[[name]], set[[name]], dated, name, call)
      first <- from
    }
  }
  list(panel = panel, model = model, from = if (first > max(panel$date)) from else first)
}

# Refuse a `set` of the wrong shape, or with a covariate that a run cannot change.
check_set <- function(set, panel, model, call) {
  must <- "a named list such as `list(order = 0)`, or a data frame by region or date"
  check_given(set, must, call = call)
  keyed <- is.data.frame(set) && any(c("region", "date") %in% names(set))
  names <- if (keyed) setdiff(names(set), c("region", "date")) else rlang::names2(set)
  if (!is.list(set) || length(names) == 0L || !keyed && any(lengths(set) != 1L)) {
    abort_argument(set, must, "set", call)
  }
  counts <- intersect(panel_variables(model), c("cases", "cum_cases"))
  if (length(counts) > 0L) {
    abort_epi(c(
      "The model has {.field {counts}} among its covariates, and a counterfactual cannot update
       covariates as the cases change.",
      i = "For several lags use {.fn lag_distribution}."
    ), call = call)
  }
  distances <- all.vars(decay_call(model$between))
  paired <- setdiff(intersect(all.vars(model$between), names(model$pairs)), distances)
  available <- c(setdiff(names(panel), c("region", "date")), calendar_variables)
  own <- intersect(panel_variables(model), available)
  unknown <- setdiff(names, c(own, if (!keyed) paired))
  if (length(unknown) > 0L) {
    abort_epi(c(
      "{.arg set} cannot change {.val {unknown}}.",
      i = "The covariates that it can change are:
        {some_of(c(own, paired, if (length(c(own, paired)) == 0L) 'none'))}."
    ), call = call)
  }
}

# A covariate for each row of a panel. `values` is a list of its keys, which are `region`, `date` or
# both, and then the covariate.
keyed_values <- function(panel, values, call) {
  keys <- utils::head(values, -1L)
  if (!is.null(keys$region)) {
    keys$region <- match_regions(code_text(keys$region), unique(panel$region))
  }
  if (!is.null(keys$date)) keys$date <- check_date(keys$date, several = TRUE, "set$date", call)
  unknown <- setdiff(keys$region, panel$region)
  if (length(unknown) > 0L) {
    inform_epi(c(i = "Regions of {.arg set} outside the fit are not used: {some_of(unknown)}."))
  }
  given <- do.call(paste, keys)
  if (anyDuplicated(given)) {
    abort_epi("{.arg set} repeats {some_of(unique(given[duplicated(given)]))}.", call = call)
  }
  rows <- match(do.call(paste, panel[names(keys)]), given)
  if (all(is.na(rows))) abort_epi("No row of {.arg set} matches a row of the panel.", call = call)
  values[[length(values)]][rows]
}

# Put `values` into the `chosen` rows of the covariate `old`, in its own type. There is one value,
# or one a row with `NA` for no change. Where the covariate is missing it stays so.
assign_values <- function(old, values, chosen, name, call) {
  if (is_quantity(old)) {
    valid <- is_quantity(values) && (!is.logical(old) || all(values %in% c(0, 1, NA)))
    must <- if (is.logical(old)) "TRUE or FALSE" else "a number"
    if (is.logical(old) && valid) values <- as.logical(values)
  } else {
    values <- as.character(values)
    known <- levels(old) %||% unique(old[!is.na(old)])
    valid <- all(values %in% c(known, NA))
    must <- paste("one of", some_of(known))
  }
  if (!valid || all(is.na(values))) abort_argument(values, must, paste0("set$", name), call)
  values <- rep_len(values, length(old))
  chosen <- chosen & !is.na(values) & !is.na(old)
  replace(old, chosen, values[chosen])
}
