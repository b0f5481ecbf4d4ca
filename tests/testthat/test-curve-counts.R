count_wave <- function(seed = 1, days = 70, pattern = 1) {
  mean <- diff(c(0, 8000 * stats::plogis(seq_len(days), 30, 6))) * rep_len(pattern, days)
  counts_panel(with_seed(seed, stats::rnbinom(days, 25, mu = mean)))
}

# The maximum of a negative binomial likelihood around the increments of a curve.
optim_counts <- function(y, curve, start) {
  loss <- function(p) {
    -sum(stats::dnbinom(y, exp(p[1]), mu = diff(c(0, curve(exp(p[-1])))), log = TRUE))
  }
  fit <- stats::optim(log(c(10, start)), loss, control = list(reltol = 1e-14, maxit = 5000))
  stats::optim(fit$par, loss, method = "BFGS", control = list(reltol = 1e-14))
}

test_that("a count fit is the maximum of an independent likelihood", {
  for (seed in 1:3) {
    panel <- count_wave(seed)
    fit <- fit_diffusion(panel, "logistic", family = "negbin", weekday = FALSE)[[1]]
    peer <- optim_counts(panel$cases, function(p) p[1] * plogis(1:70, p[2], p[3]), c(8000, 30, 6))
    expect_equal(c(logLik(fit)), -peer$value, tolerance = 1e-7)
    expect_same(c(fit$theta, coef(fit)) / exp(peer$par), rep(1, 4), 1e-3)
    expect_equal(AIC(fit), 2 * peer$value + 8, tolerance = 1e-7)
  }
})

test_that("a profile limit lowers the likelihood by the chi-squared amount", {
  panel <- count_wave()
  fit <- fit_diffusion(panel, "logistic", family = "negbin", weekday = FALSE)[[1]]
  for (m in confint(fit, "m")) {
    peer <- optim_counts(panel$cases, function(p) m * plogis(1:70, p[1], p[2]), c(30, 6))
    expect_equal(2 * (c(logLik(fit)) + peer$value), qchisq(0.95, 1), tolerance = 0.1)
  }
})

test_that("weekday effects are found, and count as parameters", {
  pattern <- c(0.5, 1, 1.2, 1.3, 1.2, 1.1, 0.7)
  panel <- count_wave(pattern = pattern)
  with <- fit_diffusion(panel, "logistic", family = "negbin")[[1]]
  without <- fit_diffusion(panel, "logistic", family = "negbin", weekday = FALSE)[[1]]
  expect_lt(max(abs(with$weekday / pattern - 1)), 0.2)
  expect_equal(attr(logLik(with), "df") - attr(logLik(without), "df"), 6)
  expect_lt(AIC(with), AIC(without) - 20)
  expect_refusal(fit_diffusion(panel, "logistic", weekday = TRUE), "negbin")
})

test_that("criteria compare curves, but not across families", {
  panel <- count_wave()
  fit <- function(...) fit_diffusion(panel, ...)[[1]]
  counts <- fit("logistic", family = "negbin")
  expect_lt(AIC(counts), AIC(fit("gompertz", family = "negbin")))
  expect_refusal(AIC(counts, fit("logistic")), "least squares")
  expect_refusal(ic_table(counts, fit("logistic")), "least squares")
  expect_refusal(fit_diffusion(c(1:9, 5, 11:20)^2, "logistic", family = "negbin"), "at least 0")
})

test_that("the Richards curve holds the logistic, and fits at least as well", {
  panel <- count_wave(2)
  fits <- lapply(c("logistic", "richards"), function(model) {
    fit_diffusion(panel, model, family = "negbin")[[1]]
  })
  gain <- c(logLik(fits[[2]]) - logLik(fits[[1]]))
  expect_true(gain > -1e-6 && gain < 4)
})

test_that("a wave that still grows is flagged, and a finished one is not", {
  flagged <- function(days, seed) {
    fit <- quietly(fit_diffusion(count_wave(seed)[1:days, ], "logistic", family = "negbin"))[[1]]
    "unidentified" %in% names(fit$flags)
  }
  expect_true(all(vapply(1:5, flagged, TRUE, days = 14)))
  expect_false(any(vapply(1:5, flagged, TRUE, days = 70)))
})

test_that("SIRD finds a beta above 1 a day, by least squares and from counts", {
  path <- simulate_sir(1.66, 0.44, days = 20, population = 763000, infected = 1000)
  panel <- epi_panel(cumulative = TRUE, data.frame(
    region = "A", date = as.Date("2020-03-01") + 0:20, cases = path$infected + path$recovered,
    recovered = path$recovered * 10 / 11, deaths = path$recovered / 11
  ))
  for (family in c("gaussian", "negbin")) {
    fit <- quietly(fit_sird(panel, family = family))[[1]]
    table <- tidy(fit, natural = TRUE)
    expect_equal(table$estimate[table$term == "R0"], 1.66 / 0.44, tolerance = 0.01)
  }
})
