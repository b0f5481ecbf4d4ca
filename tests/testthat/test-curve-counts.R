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
  expect_refusal(fit_diffusion(c(1:9, 5, 11:20)^2, "logistic", family = "negbin"), "time 10")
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

test_that("with weekdays, the fit and its covariance are those of the full likelihood", {
  panel <- count_wave(pattern = c(0.5, 1, 1.2, 1.3, 1.2, 1.1, 0.7))
  fit <- logistic_counts(panel)
  y <- panel$cases
  means <- function(p) diff(c(0, p[1] * plogis(1:70, p[2], p[3]))) * c(p[4:9], 7 - sum(p[4:9]))
  loglik <- function(p) sum(dnbinom(y, p[10], mu = means(p), log = TRUE))
  best <- unname(c(coef(fit), fit$weekday[1:6], fit$theta))
  mu <- means(best)
  expect_named(fit$weekday, c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"))
  expect_equal(fitted(fit), cumsum(mu))
  expect_equal(c(logLik(fit)), loglik(best))
  expect_lt(max(abs(numeric_jacobian(loglik, best) * best)), 0.02)
  slopes <- numeric_jacobian(means, best[1:9]) / sqrt(mu + mu^2 / fit$theta)
  expect_same(vcov(fit) / solve(crossprod(slopes))[1:3, 1:3], matrix(1, 3, 3), 1e-5)
  deviance <- 2 * (sum(dnbinom(y, fit$theta, mu = y, log = TRUE)) - loglik(best))
  expect_equal(c(deviance(fit), df.residual(fit), sigma(fit)), c(deviance, 61, sqrt(deviance / 61)))
  expect_equal(glance(fit)$theta, fit$theta)
  expect_false("sigma" %in% names(glance(fit)))
  ahead <- diff(best[1] * plogis(70:73, best[2], best[3])) * best[4:6]
  expect_equal(predict(fit, 71:73, "daily"), ahead)
})

test_that("without weekdays, the covariance inverts the expected information", {
  fit <- logistic_counts(weekday = FALSE)
  means <- function(p) diff(c(0, p[1] * plogis(1:70, p[2], p[3])))
  mu <- means(coef(fit))
  slopes <- numeric_jacobian(means, coef(fit)) / sqrt(mu + mu^2 / fit$theta)
  expect_same(vcov(fit) / solve(crossprod(slopes)), matrix(1, 3, 3), 1e-5)
  expect_null(fit$weekday)
  expect_null(names(fit$theta))
})

test_that("a weekday without cases has a factor of 0, and a held size keeps the mean of 1", {
  panel <- count_wave(pattern = c(rep(7 / 6, 6), 0))
  fit <- logistic_counts(panel)
  expect_equal(fit$weekday[["Sun"]], 0)
  expect_false(anyNA(vcov(fit)))
  bounds <- list(list(fixed = c(m = 7000)), list(upper = c(m = 7000)), list(lower = c(m = 9e3)))
  for (bound in bounds) {
    model <- do.call(diffusion_model, c("logistic", bound))
    held <- quietly(fit_diffusion(panel, model, family = "negbin"))[[1]]
    m <- unname(bound[[1]])
    loglik <- function(p) {
      mu <- diff(c(0, m * plogis(1:70, p[1], p[2]))) * c(p[3:7], 7 - sum(p[3:7]), 0)
      sum(dnbinom(panel$cases, p[8], mu = mu, log = TRUE))
    }
    best <- unname(c(coef(held)[-1], held$weekday[1:5], held$theta))
    expect_equal(c(coef(held)[["m"]], logLik(held)), c(m, loglik(best)))
    expect_lt(max(abs(numeric_jacobian(loglik, best) * best)), 0.05)
  }
})

test_that("a series cut from a longer one is fitted from its second count", {
  panel <- count_wave()[21:70, ]
  fit <- logistic_counts(panel, weekday = FALSE)
  b <- coef(fit)
  curve <- b[["m"]] * plogis(1:50, b[["lambda"]], b[["eta"]])
  expect_equal(nobs(fit), 49)
  loglik <- sum(dnbinom(panel$cases[-1], fit$theta, mu = diff(curve), log = TRUE))
  expect_equal(c(logLik(fit)), loglik)
  expect_equal(fitted(fit), curve - curve[1] + panel$cases[1])
  expect_equal(glance(fit)$final_size, b[["m"]] - curve[1] + panel$cases[1])
  expect_same(predict(fit, 0:1, interval = "confidence")[, "upr"], c(0, panel$cases[1]))
  peer <- optim_counts(panel$cases[-1], function(p) {
    p[1] * (plogis(2:50, p[2], p[3]) - plogis(1, p[2], p[3]))
  }, c(8000, 10, 6))
  expect_equal(c(logLik(fit)), -peer$value, tolerance = 1e-7)
})

test_that("weekdays need three weeks of consecutive days, and no seasonal part", {
  weekdays <- function(time, period = 1, weekday = NULL, first = TRUE) {
    series <- list(time = time, period = period, date = as.Date("2021-01-03") + period * time)
    new_counts(series, time, "cases", weekday, first, NULL)$weekday
  }
  expect_equal(weekdays(1:21), rep(0:6, 3))
  expect_equal(weekdays(1:22, first = FALSE), rep(c(1:6, 0), 3))
  expect_null(weekdays(1:20))
  expect_null(weekdays(c(1:20, 22)))
  expect_null(weekdays(1:21, period = 7))
  expect_refusal(weekdays(1:20, weekday = TRUE), "3 weeks")
  model <- diffusion_model("logistic", "seasonal", fixed = c(s = 7))
  expect_null(fit_diffusion(count_wave(), model, family = "negbin")[[1]]$weekday)
})

test_that("a fall within rounding error is a count of 0, and a larger one is refused", {
  series <- list(time = 1:3)
  counts <- function(fall) new_counts(series, c(9, 1e3, 1e3 - fall), "x", NULL, TRUE, NULL)
  expect_identical(counts(9e-7)$y, c(9, 991, 0))
  expect_refusal(counts(1.1e-6), "time 3")
})

test_that("options are checked", {
  defaults <- list(counts = FALSE, wave = NULL, weekday = NULL, autocorrelation = FALSE)
  expect_equal(curve_options(), defaults)
  expect_false(curve_options(weekday = FALSE)$weekday)
  for (wave in list(0, 1.5, "first")) expect_refusal(curve_options(wave = wave), "wave")
})

test_that("a size is unidentified exactly when it lies within the 95% profile interval", {
  fit <- logistic_counts(weekday = FALSE)
  limit <- confint(fit, "m")[2]
  expect_named(open_size_flag(fit, 1L, limit - 5), "unidentified")
  expect_null(open_size_flag(fit, 1L, limit + 5))
})

test_that("theta is that of MASS, and stops at its limit for counts without noise", {
  mean <- 5 + 1:60
  noise <- function(y, theta) .Call(C_r_count_noise, list(y = as.double(y), theta = theta), mean)
  expect_equal(noise(mean, 10)$theta, 1e6)
  skip_if_not_installed("MASS")
  for (size in c(0.3, 20)) {
    y <- with_seed(1, rnbinom(60, size, mu = mean))
    expected <- c(MASS::theta.ml(y, mean, limit = 100, eps = 1e-10))
    for (start in c(0.01, 1e4)) expect_equal(noise(y, start)$theta, expected, tolerance = 1e-6)
  }
})

test_that("a wave that a shock cut short is flagged if one ten times as large also fits", {
  model <- diffusion_model("logistic", "rectangular", upper = c(m = 1e9), fixed = c(a = 25, b = 40))
  curve <- 5e4 * plogis(0:40 - 0.9 * pmax(0:40 - 25, 0), 35, 5)
  for (seed in 4:5) {
    y <- round(curve[1]) + cumsum(with_seed(seed, rnbinom(40, 50, mu = diff(curve))))
    fit <- quietly(fit_diffusion(y, model, family = "negbin"))
    upper <- quietly(confint(fit, "m"))[2] / coef(fit)[["m"]]
    expect_identical(upper > 10, seed == 4)
    expect_identical(any(grepl("ten times as large", fit$flags)), seed == 4)
  }
})
