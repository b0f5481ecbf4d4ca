# The `lag(x, k)` of every formula: a region's value `k` periods earlier, by date. It hides
# `stats::lag()`, which would do nothing, and `dplyr::lag()`, which would borrow the previous
# region's last rows. Several `k` give a matrix with a column for each. `clock` is from
# `panel_clock()`, and is evaluated only if a formula has a lag.
formula_lag <- function(clock) {
  function(x, k = 1) {
    check_number(k, min = 0, whole = TRUE, several = is.numeric(x) && is.null(dim(x)))
    if (!is.atomic(x) || NROW(x) != length(clock$time)) {
      abort_argument(x, "a variable with one value for each row", "x", environment())
    }
    time <- clock$time - min(clock$time)
    dates <- max(time) / clock$period + 1
    if (length(k) > max(dates, longest_delay)) {
      abort_epi("{.arg k} asks for {big_number(length(k))} lags, but there are {dates} dates.")
    }
    key <- match(clock$region, clock$region) * (max(time) + 1) + time
    shifted <- lapply(stats::setNames(k * clock$period, k), function(back) {
      take_rows(list(x = x), match(replace(key - back, time < back, NA), key))$x
    })
    if (length(k) == 1L) shifted[[1L]] else do.call(cbind, shifted)
  }
}

# Each row's `region` and whole-number `time`, and the `period` in units of that time.
panel_clock <- function(data) {
  check_frame(data, c("region", "date"), call = NULL)
  period <- panel_index(sort_panel(new_frame(data[c("region", "date")]), NULL))$period
  list(region = data$region, time = period_time(data$date, period), period = period_step(period))
}

# Refuse another package's lag in a formula.
check_plain_lags <- function(formula, arg, call) {
  if ("::" %in% all.names(formula) && grepl("::(s?lag|lead|shift)\\(", deparse1(formula))) {
    abort_epi(c(
      "Another package's lag would ignore the regions and dates.",
      i = "Write {.code lag(x, k)} in {.arg {arg}}, with no package before it."
    ), call = call)
  }
}
