# Move the few dates that are off a weekly or monthly series' usual day. `data` is sorted, and its
# rows may repeat. Returns the `data`, still sorted, and the `log` of any moves.
settle_dates <- function(data) {
  scan <- .Call(C_r_panel_scan, data$region, data$date)
  size <- diff(c(scan$first, nrow(data) + 1L))
  span <- sum(as.double(data$date[scan$first + size - 1L] - data$date[scan$first]))
  # Most dates of the period have a report, so it is the series' own.
  if (scan$rising && span < 1.5 * scan$period * sum(size - 1L)) {
    return(list(data = data))
  }
  region <- rep.int(seq_along(size), size)
  steps <- diff(unclass(data$date))
  steps[scan$first - 1L] <- 0
  steps <- steps[steps > 0]
  if (length(steps) < 3L || mean(steps < 4) > 0.25 || scan$period == stats::median(steps)) {
    return(list(data = data))
  }
  move_dates(data, region, steps)
}

# Move reports to their usual dates, unless that would merge many. `region` numbers each row's
# region from 1, and `steps` are the days between a region's reports.
move_dates <- function(data, region, steps) {
  target <- usual_dates(data$date, region, steps)
  moved <- which(target != data$date)
  if (length(moved) == 0L) {
    return(list(data = data))
  }
  # Where the nearest date has a report already, the one on the other side may lack it.
  period <- calendar_period(target, 7 * round(stats::median(steps) / 7))
  other <- add_periods(target[moved], sign(as.double(data$date - target))[moved], period)
  reports <- region + max(region) * as.double(data$date)
  taken <- function(date) (region[moved] + max(region) * as.double(date)) %in% reports
  vacant <- which(taken(target[moved]) & !taken(other))
  target[moved[vacant]] <- other[vacant]
  cells <- !duplicated(data.table::rleid(region, unclass(data$date)))
  merged <- sum(duplicated(data.table::rleid(region[cells], unclass(target)[cells])))
  # Many reports in one period are those of a series that is finer for a time.
  if (merged > max(1, 0.02 * sum(cells))) {
    return(list(data = data))
  }
  moved <- moved[cells[moved]]
  inform_epi(c(
    "Moved {length(moved)} report{?s} to the series' usual day of the week or month:
     {name_rows(data, moved)}.",
    i = "{.fn repairs} lists the new dates."
  ))
  log <- new_frame(list(
    region = data$region[moved], date = target[moved], variable = rep("date", length(moved)),
    before = as.double(data$date[moved]), after = as.double(target[moved]),
    reason = paste("date moved from", data$date[moved])
  ))
  data$date <- target
  list(data = sort_rows(data), log = log)
}

# The nearest date of the series' calendar, or the dates themselves if they follow none.
usual_dates <- function(date, region, steps) {
  step <- stats::median(steps)
  if (step >= 28 && step <= 32 && max(mean(steps == 28), mean(steps == 30)) < 0.8) {
    return(usual_months(date))
  }
  step <- 7 * round(step / 7)
  if (step == 0 || abs(stats::median(steps) - step) > 1) {
    return(date)
  }
  phase <- unclass(date) %% step
  usual <- vapply(split(phase, region), most_common, 0)[region]
  shift <- (usual - phase + step %/% 2) %% step - step %/% 2
  if (mean(shift != 0) <= 0.25 || mean(steps %% step == 0) >= 0.8) date + unname(shift) else date
}

# Dates moved to the nearest usual day of the month, or to the first if the series has none.
usual_months <- function(date) {
  if (is_monthly(calendar_period(date, 1))) {
    return(date)
  }
  month <- month_number(date)
  day <- replace(as.double(date - month_start(month)), is_month_end(date), -1)
  usual <- most_common(day)
  # Reports on no fixed day, such as each last Friday, stand for their month.
  if (mean(day == usual) < 0.75 || usual >= 27) {
    return(month_start(month))
  }
  away <- as.double(date - month_start(month)) - usual
  month_start(month + round(away / month_days)) + usual
}

# The mode of a vector; of tied values, the first to appear.
most_common <- function(x) {
  x[which.max(tabulate(match(x, x)))]
}
