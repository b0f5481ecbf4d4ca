# The spread design by plain loops over rows, straight from the formula. `within` names columns of
# the panel; `between` is a named list of functions of (from, to, date).
loop_design <- function(panel, lag = 3, within = character(), between = list(), rate = FALSE) {
  data <- as.data.frame(panel)
  alive <- data$population - data$cum_deaths
  share <- (data$population - data$cum_cases) / alive
  y <- data$y <- if (rate) data$cases / alive else data$cases
  source <- match(paste(data$region, data$date - lag), paste(data$region, data$date))
  data$within <- share[source] * y[source]
  for (name in within) data[[paste0("within_", name)]] <- data$within * data[[name]][source]
  on_date <- split(seq_along(y), data$date)[as.character(data$date)]
  weights <- c(list(between = function(from, to, date) 1), between)
  for (name in names(weights)) {
    data[[name]] <- share[source] * vapply(source, function(row) {
      if (is.na(row)) {
        return(NA_real_)
      }
      others <- setdiff(on_date[[row]], row)
      sum(y[others] * weights[[name]](data$region[others], data$region[row], data$date[row]))
    }, numeric(1))
  }
  data$weekend <- as.numeric(format(data$date, "%u") > "5")
  data$weekday <- factor(format(data$date, "%u"))
  data$week <- as.numeric(format(data$date, "%V"))
  data
}

# A simulated panel with a daily covariate, two instruments and a constant one.
covariate_panel <- function(regions = 4, days = 60, seed = 1) {
  panel <- simulate_panel(regions, days, seed = seed)
  withr::local_seed(seed)
  panel$mobility <- stats::runif(nrow(panel))
  panel$rain <- stats::rnorm(nrow(panel)) + panel$cases / 100
  panel$heat <- stats::rnorm(nrow(panel)) + as.numeric(panel$date) / 10
  panel$area <- match(panel$region, unique(panel$region))^2
  panel
}

overdispersed <- function(seed, regions = 3, days = 90) {
  panel <- simulate_panel(regions, days, seed = seed)[c("region", "date", "cases")]
  withr::local_seed(seed)
  panel$cases <- stats::rnbinom(nrow(panel), size = 15, mu = panel$cases / 10)
  panel
}

# A fixed-effects fit with an aliased control, and the lm with dummies that it must equal.
fixed_case <- function() {
  panel <- covariate_panel(5)[-(1:9), ]
  data <- loop_design(panel, rate = TRUE)
  model <- spread_model(~1, ~1, ~ area + weekend + rain, pooling = "fixed", scale = "rate")
  list(
    panel = panel, data = data, fit = fit_spread(panel, model),
    reference = lm(y ~ region + within + between + area + weekend + rain, data),
    slopes = c("within", "between", "weekend", "rain")
  )
}
