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
