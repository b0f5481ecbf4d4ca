calendar_variables <- c("weekend", "weekday", "week")

#' Add the calendar variables that formulas may use without their being columns
#'
#' `weekend` is 1 on Saturday and Sunday, `weekday` is a factor from `Mon` to `Sun`, and `week`
#' numbers the weeks from Monday to Sunday. It is the ISO week in the year of `origin` and keeps
#' rising afterwards, so that it is a trend. A column of the same name takes precedence.
#'
#' @param data Data frame with a `date` column.
#' @param wanted Character vector of variable names; others than these three are ignored.
#' @param origin Date from whose year the weeks count.
#' @noRd
add_calendar <- function(data, wanted, origin = min(data$date)) {
  wanted <- setdiff(intersect(calendar_variables, wanted), names(data))
  if (length(wanted) == 0L) {
    return(data)
  }
  # Day 0, 1970-01-01, was a Thursday.
  since_monday <- as.integer(data$date) + 3L
  day <- since_monday %% 7L
  if ("weekend" %in% wanted) data$weekend <- as.double(day >= 5L)
  if ("weekday" %in% wanted) {
    names <- c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
    data$weekday <- structure(day + 1L, levels = names, class = "factor")
  }
  if ("week" %in% wanted) {
    first_week <- (as.integer(as.Date(format(origin, "%Y-01-04"))) + 3L) %/% 7L
    data$week <- as.double(since_monday %/% 7L - first_week + 1L)
  }
  data
}
