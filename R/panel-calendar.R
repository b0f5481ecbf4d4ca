calendar_variables <- c("weekend", "weekday", "week")
weekday_names <- c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

# Add those `wanted` variables that formulas may use without their being columns. `weekend` is 1 on
# Saturday and Sunday, `weekday` is a factor from `Mon` to `Sun`, and `week` numbers the weeks from
# Monday to Sunday. It is the ISO week in the year of `origin` and keeps rising afterwards, so that
# it is a trend. A month is never a weekend. A column of the same name takes precedence.
add_calendar <- function(data, wanted, origin = min(data$date)) {
  wanted <- setdiff(intersect(calendar_variables, wanted), names(data))
  if (length(wanted) == 0L) {
    return(data)
  }
  check_class(data$date, "Date", "a column of class Date", "date", call = NULL)
  date <- if (is.double(data$date)) data$date else as.double(data$date)
  by_weekday <- function(values) .Call(C_r_by_weekday, date, as.double(values))
  if ("weekend" %in% wanted) data$weekend <- by_weekday(1:7 > 5L & !is_monthly_series(data$date))
  if ("weekday" %in% wanted) {
    data$weekday <- structure(as.integer(by_weekday(1:7)), levels = weekday_names, class = "factor")
  }
  if ("week" %in% wanted) {
    data$week <- (as.double(date) - first_week(as.double(format(origin, "%Y")), "iso")) %/% 7 + 1
  }
  data
}

# Whether dates step by months. The first few rule out most panels at no cost.
is_monthly_series <- function(date) {
  steps <- abs(diff(as.double(utils::head(date, 3L))))
  isTRUE(all(steps == 0 | steps >= 28)) && is_monthly(calendar_period(date, 1))
}
