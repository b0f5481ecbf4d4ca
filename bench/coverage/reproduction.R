# A reproduction number of 1.1 from the fifth week on. Under the weekday pattern the weekend reports
# a little over half of its cases, and Monday and Tuesday make up for it.
counts <- source("bench/support/counts.R", local = new.env())$value
holds <- function(panel, ...) {
  numbers <- reproduction_number(panel, ...)
  numbers <- numbers[numbers$date > min(panel$date) + 35, ]
  mean(numbers$conf.low <= 1.1 & 1.1 <= numbers$conf.high)
}

function(noise, replications) {
  y <- counts$renewal(noise, replications, 140, 1.1)
  daily <- counts$as_panel(y)
  pattern <- counts$as_panel(round(y * c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5)))
  weekly <- aggregate_dates(daily, "week")
  c(
    "Reproduction number, default" = holds(daily),
    "Reproduction number, overdispersion" = holds(daily, overdispersion = TRUE),
    "The same under a weekday pattern" = holds(pattern, overdispersion = TRUE),
    "Reproduction number from weeks, default" = holds(weekly),
    "Reproduction number from weeks, overdispersion" = holds(weekly, overdispersion = TRUE)
  )
}
