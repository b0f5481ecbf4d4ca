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
  panel <- simulate_panel(regions, days, seed = seed)
  withr::local_seed(seed)
  cases <- stats::rnbinom(nrow(panel), size = 15, mu = panel$cases / 10)
  new_panel(data.frame(region = panel$region, date = panel$date, cases))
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

# Negative-binomial counts at lag 1, whose `within` an order cuts from each region's own date on.
policy_panel <- function(seed, cut = 0.2, regions = 12, days = 50, theta = 30) {
  withr::local_seed(seed)
  order <- outer(seq_len(days), round(seq(10, 1.2 * days, length.out = regions)), `>=`) + 0
  y <- matrix(100, days, regions)
  for (t in 2:days) {
    mean <- 10 + 0.95 * (1 - cut * order[t - 1, ]) * y[t - 1, ]
    y[t, ] <- stats::rnbinom(regions, theta, mu = mean)
  }
  data.frame(
    region = sprintf("R%02d", c(col(y))), date = as.Date("2020-03-01") + c(row(y)), cases = c(y),
    order = c(order), earlier = c(rbind(NA, y[-days, , drop = FALSE])), population = 1e6
  )
}

plain_model <- function(..., controls = NULL, lag = 1, susceptible = 1, pooling = "pooled") {
  spread_model(..., controls = controls, lag = lag, susceptible = susceptible, pooling = pooling)
}

# A data set of the surveillance package, with its panel, its pairs, and what hhh4() needs.
surveillance_case <- function(name, max_order) {
  testthat::skip_if_not_installed("surveillance")
  found <- new.env()
  utils::data(list = name, package = "surveillance", envir = found)
  counts <- found[[name]]
  panel <- quietly(epi_panel(counts))
  panel$share <- counts@populationFrac[1, match(panel$region, colnames(counts@observed))]
  near <- counts@neighbourhood
  cells <- which(near == 1, arr.ind = TRUE)
  borders <- data.frame(from = rownames(near)[cells[, 1]], to = colnames(near)[cells[, 2]])
  pairs <- region_pairs(panel, character(), borders, max_order = max_order)
  list(counts = counts, panel = panel, pairs = pairs)
}

# Draw counts around a matrix of `means`, dates by regions, with shocks whose logarithm is an AR(1).
lasting_counts <- function(means, persistence = 0.6, sd = 0.3) {
  means <- as.matrix(means)
  shocks <- replicate(ncol(means), c(stats::arima.sim(list(ar = persistence), nrow(means))))
  shocks <- shocks * sd * sqrt(1 - persistence^2)
  array(stats::rpois(length(means), means * exp(shocks - sd^2 / 2)), dim(means))
}

# A steady epidemic with such shocks, whose `within` acts at a `lag`.
lasting_panel <- function(seed, regions = 4, days = 80, within = 0.6, lag = 3, baseline = 20,
                          persistence = 0.6) {
  withr::local_seed(seed)
  shocks <- lasting_counts(matrix(1e8, days, regions), persistence) / 1e8
  y <- matrix(round(baseline / (1 - within)), days, regions)
  for (t in seq(lag + 1, days)) {
    y[t, ] <- stats::rpois(regions, (baseline + within * y[t - lag, ]) * shocks[t, ])
  }
  counts_panel(y)
}
