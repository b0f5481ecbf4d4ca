# A reproduction number of 1.1 from the fifth week on. Under the weekday pattern the weekend reports
# a little over half of its cases, and Monday and Tuesday make up for it. The noise is in the
# infections, which pass it on. Each replication is a region of one panel, so the smooth method
# borrows from the others unless it is given one alone.
counts <- source("bench/support/counts.R", local = new.env())$value
holds <- function(panel, ...) {
  numbers <- reproduction_number(panel, ...)
  numbers <- numbers[numbers$date > min(panel$date) + 35, ]
  counts$coverage(numbers$conf.low, numbers$conf.high, 1.1)
}
alone <- function(panel) {
  rowMeans(sapply(split(panel, panel$region), holds, method = "smooth"))
}

function(noise, replications) {
  y <- counts$renewal(noise, replications, 140, 1.1)
  daily <- counts$as_panel(y)
  pattern <- counts$as_panel(round(y * c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5)))
  weekly <- aggregate_dates(daily, "week")
  rbind(
    "Reproduction number, window" = holds(daily),
    "Reproduction number, window with overdispersion" = holds(daily, overdispersion = TRUE),
    "Reproduction number, smooth" = holds(daily, method = "smooth"),
    "The same under a weekday pattern" = holds(pattern, method = "smooth"),
    "The same for one region alone" = alone(daily),
    "Reproduction number from weeks, window" = holds(weekly),
    "Reproduction number from weeks, window with overdispersion" =
      holds(weekly, overdispersion = TRUE),
    "Reproduction number from weeks, smooth" = holds(weekly, method = "smooth")
  )
}
