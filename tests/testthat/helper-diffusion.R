# A simulated skewed wave of cumulative cases, and daily tests to go with it.
skewed_wave <- function(seed = 1, n = 60, size = 5000) {
  with_seed(seed, cumsum(rnbinom(n, mu = size * dgamma(seq_len(n), 7, 15 / n), size = 60)))
}

wave_tests <- function(n = 60) {
  round(500 + 5 * seq_len(n) + 150 * sin(2 * pi * seq_len(n) / 7))
}

# Two regions that follow the SIRD model with beta 0.3, gamma 0.07 and delta 0.01, plus noise.
sird_panel <- function(seed = 1) {
  path <- simulate_sir(0.3, 0.08, days = 69, population = 20000, infected = 40)
  data <- with_seed(seed, lapply(c("A", "B"), function(region) {
    noisy <- function(x, sd) x + c(0, rnorm(69, sd = sd))
    removed <- cbind(noisy(path$recovered * 7 / 8, 30), noisy(path$recovered / 8, 10))
    data.frame(
      region = region, date = as.Date("2020-03-01") + 0:69, recovered = removed[, 1],
      deaths = removed[, 2], cases = noisy(path$infected, 50) + rowSums(removed),
      tests = cumsum(wave_tests(70)), population = 2e5
    )
  }))
  epi_panel(do.call(rbind, data), cumulative = TRUE)
}

five_regions <- function(extra = NULL) {
  epi_panel(rbind(utils::read.csv(real_file("five-regions.csv")), extra), cumulative = TRUE)
}

# Columns of central differences of a function that returns a vector.
numeric_jacobian <- function(f, x, step = 1e-6 * abs(x)) {
  vapply(seq_along(x), function(j) {
    h <- replace(0 * x, j, step[j])
    (f(x + h) - f(x - h)) / (2 * step[j])
  }, f(x))
}

logistic_nls <- function(y) {
  data <- data.frame(y = y, t = seq_along(y))
  nls(y ~ SSlogis(t, m, lambda, eta), data, control = list(tol = 1e-7))
}

# A simulated logistic wave of negative binomial counts, from a Monday.
count_wave <- function(seed = 1, days = 70, pattern = 1) {
  mean <- diff(c(0, 8000 * stats::plogis(seq_len(days), 30, 6))) * rep_len(pattern, days)
  counts_panel(with_seed(seed, stats::rnbinom(days, 25, mu = mean)))
}

# The count fit of a logistic curve to a panel's first region.
logistic_counts <- function(panel = count_wave(), ...) {
  fit_diffusion(panel, "logistic", family = "negbin", ...)[[1]]
}

# The problem of a model for the totals `y` on days 1 to n, with tests if it uses them.
curve_problem <- function(model, y = skewed_wave()) {
  series <- list(y = y, time = as.double(seq_along(y)), step = 1)
  series$covariates <- list(tests = wave_tests(length(y)))[model$covariates]
  diffusion_problem(series, model)
}

# Where a solver is after so many steps, whether or not it has converged.
after_steps <- function(problem, start, steps, effort = 1L) {
  solve_starts(problem, start, list(iterations = steps, tolerance = 1e-14, effort = effort))
}

# A snapshot of rounded numbers for which there is no independent value, a line for each row.
expect_rounded <- function(x, digits = 4) {
  text <- formatC(rbind(x, deparse.level = 0), digits = digits, format = "g", width = 1)
  lines <- trimws(paste(rownames(text), apply(text, 1, paste, collapse = " ")))
  testthat::expect_snapshot_output(writeLines(lines), cran = TRUE)
}

# Simulated negative binomial flows of the SIRD model of `sird_panel()`, as one region's totals.
sird_count_panel <- function() {
  path <- simulate_sir(0.3, 0.08, days = 69, population = 20000, infected = 40)
  total <- function(mean) cumsum(c(0, stats::rnbinom(69, 30, mu = mean)))
  removed <- diff(path$recovered)
  data <- with_seed(1, data.frame(
    region = "A", date = as.Date("2020-03-01") + 0:69, cases = 45 + total(path$cases[-1]),
    recovered = 3 + total(removed * 7 / 8), deaths = 2 + total(removed / 8)
  ))
  epi_panel(data, cumulative = TRUE)
}
