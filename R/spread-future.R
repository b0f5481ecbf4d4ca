# Extend every region of a panel by the `dates` of a forecast, with the covariates that a model
# needs there. Values come from `newdata` where it has them, and otherwise a region's last is
# carried forward.
extend_panel <- function(panel, model, dates, newdata, call) {
  varying <- intersect(names(panel), c(
    panel_variables(model), if (is.character(model$susceptible)) model$susceptible,
    if (!is.null(model$undocumented)) "tests"
  ))
  varying <- setdiff(varying, c("region", "date"))
  index <- panel_index(panel)
  n <- length(dates)
  columns <- union(panel_columns, varying)
  future <- take_rows(panel[columns], rep(index$last, each = n))
  future$date <- rep(dates, length(index$regions))
  given <- future_covariates(future[c("region", "date")], newdata, varying, call)
  for (name in varying) future[[name]][] <- given[[name]] %||% NA
  extended <- as_panel(stack_frames(list(panel[names(future)], future)))
  region_start <- rep(panel_index(extended)$first, index$size + n)
  for (name in varying) {
    last_known <- cummax(ifelse(is.na(extended[[name]]), 0L, seq_len(nrow(extended))))
    extended[[name]] <- extended[[name]][ifelse(last_known >= region_start, last_known, NA)]
  }
  carried <- varying[vapply(future[varying], anyNA, logical(1L))]
  if (length(varying) > 0L) {
    inform_epi(c(
      i = if (length(given) > 0L) "Future {.field {names(given)}}: from {.arg newdata}.",
      i = if (length(carried) > 0L) "Future {.field {carried}}: last value carried forward."
    ), class = "epispread_future_covariates")
  }
  extended
}

# The `wanted` covariates that the user's `newdata` has, aligned with the `keys` of a forecast's
# rows.
future_covariates <- function(keys, newdata, wanted, call) {
  if (is.null(newdata)) {
    return(list())
  }
  check_frame(newdata, call = call)
  given <- intersect(wanted, names(newdata))
  if (length(given) == 0L) {
    abort_epi("{.arg newdata} has none of the model's covariates ({wanted}).", call = call)
  }
  # Covariates may share a name with a count, which add_covariates() would not replace.
  values <- stats::setNames(as.list(newdata)[given], paste("future", given))
  newdata <- plain_frame(c(as.list(newdata)[intersect(names(keys), names(newdata))], values))
  keys$cases <- 0
  joined <- silently(add_covariates(keys, newdata), warnings = TRUE)
  stats::setNames(as.list(joined)[names(values)], given)
}
