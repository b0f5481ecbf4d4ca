test_that("the solution agrees with deSolve, and its Jacobian with finite differences", {
  skip_if_not_installed("deSolve")
  slopes <- function(t, y, r) {
    new <- r[1] * y[1] * y[2] / r[4]
    list(c(-new, new - (r[2] + r[3]) * y[2], r[2:3] * y[2]))
  }
  with_seed(1, for (i in 1:8) {
    b <- runif(5, c(-2, -4, -6, 7, 0), c(1, -1, -3, 14, 5))
    problem <- list(days = c(0, cumsum(sample(5, 25, TRUE))), initial = runif(2, 0, 50))
    ours <- function(b) .Call(C_r_sird_curve, problem, b)
    first <- c(exp(b[5]), problem$initial)
    peer <- deSolve::ode(
      c(exp(b[4]) - sum(first), first), problem$days, slopes, c(plogis(b[1:3]), exp(b[4])),
      rtol = 1e-11, atol = 1e-11
    )
    expect_equal(ours(b)$value, c(peer[, 3:5]), tolerance = 1e-7)
    expected <- numeric_jacobian(function(b) ours(b)$value, b, rep(1e-4, 5))
    expect_equal(ours(b)$jacobian, expected, tolerance = 1e-5)
  })
})

test_that("the published fits and Tuscany's profile intervals return", {
  panel <- five_regions(list("TOS", "2020-02-24", 0, 0, 0, 0))
  reference <- reference_table("sird-fits.csv")
  expect_warning(fits <- fit_sird(panel, "separate"), "LOM: The fit is poor for the infected")
  for (own in split(reference, reference$region)) {
    rows <- panel[panel$region == own$region[1], ]
    local <- quietly(fit_sird(rows, "separate", setNames(own$published, own$term)))
    expect_lt(max(abs(coef(local) - own$published)), 0.005)
    expect_gt(c(logLik(fits[[own$region[1]]])), own$loglik_best_known[1] - 0.001)
  }
  published <- cbind(
    c(-1.706638, -4.615783, -5.518653, 9.098362, 3.821543),
    c(-1.625033, -4.464222, -5.470009, 9.144408, 4.185668)
  )
  expect_lt(max(abs(confint(fits$TOS) - published)), 0.001)
})

test_that("a compartment that never changes is a bound, or an error with its own variance", {
  panel <- subset(sird_panel(), region == "A")
  panel$deaths <- 0
  expect_lt(plogis(coef(fit_sird(panel)$A)[["logit_delta"]]), 0.005)
  expect_refusal(fit_sird(panel, "separate"), "never change")
  expect_refusal(fit_sird(panel[c("region", "date", "cases")]), "recovered")
  expect_refusal(fit_sird(panel, start = c(beta = 0.3)), "logit_beta")
})

test_that("a count fit is the maximum of the likelihood of the three flows", {
  panel <- sird_count_panel()
  fit <- fit_sird(panel, family = "negbin", weekday = FALSE)$A
  y <- c(40, panel$cases[-1], panel$recovered[-1], panel$deaths[-1])
  means <- function(b) {
    people <- predict(replace(fit, "coefficients", list(b)), type = "compartments")
    unname(c(people[1, 1], diff(rowSums(people)), diff(people[, -1])))
  }
  loglik <- function(p) {
    sum(dnbinom(y, rep(exp(p[6:8]), c(70, 69, 69)), mu = means(p[1:5]), log = TRUE))
  }
  best <- c(coef(fit), log(fit$theta))
  expect_equal(c(logLik(fit), nobs(fit), attr(logLik(fit), "df")), c(loglik(best), 208, 8))
  expect_lt(max(abs(numeric_jacobian(loglik, best, rep(1e-4, 8)))), 0.01)
  mu <- means(coef(fit))
  slopes <- numeric_jacobian(means, coef(fit), rep(1e-4, 5))
  information <- crossprod(slopes / sqrt(mu + mu^2 / rep(fit$theta, c(70, 69, 69))))
  expect_same(vcov(fit) / solve(information), matrix(1, 5, 5), 1e-4)
  expect_equal(describe_model(fit)$name, "SIRD, negative binomial")
  expect_warning(fit_sird(panel, "common", coef(fit), "negbin"), "not used")
})

test_that("the bounds, the starts and the first steps of the search keep their values", {
  panel <- sird_count_panel()
  problem <- sird_problem(panel_series(panel, 1), panel$cum_recovered, panel$cum_deaths, "separate")
  size <- max(panel$cum_cases) - 5
  expect_equal(problem$lower, c(-20, -20, -20, log(5 + size / 100), log(size) - 60))
  expect_equal(problem$upper, log(c(20, 20, 20, 5 + 1000 * size, 10 * size)))
  tried <- NULL
  record <- function(problem, starts, control) {
    starts <- as.matrix(starts)
    tried <<- rbind(tried, c(ncol(starts), rowMeans(starts)))
    list(coefficients = starts, rss = seq_len(ncol(starts)))
  }
  registerS3method("solve_starts", "recorded_problem", record, environment(solve_starts))
  for (speed in c(1, 60)) {
    search_sird(structure(replace(problem, "days", list(0:69 / speed)), class = "recorded_problem"))
  }
  counts <- replace(problem, "separate", FALSE)
  counts$counts <- sird_counts(panel_series(panel, 1), problem$observed, NULL)
  steps <- lapply(list(problem, counts), function(problem) {
    found <- after_steps(problem, log(c(0.28, 0.06, 0.012, 22000, 50)), 2L)
    c(found$rss, found$coefficients)
  })
  expect_rounded(rbind(tried, do.call(rbind, steps)), 5)
})

test_that("a start may give a rate as a logit or a logarithm, and must leave someone susceptible", {
  panel <- sird_count_panel()
  start <- c(log_beta = log(0.3), logit_gamma = -2.6, logit_delta = -4.6, log_N = 9.9, log_I0 = 3.7)
  fit <- fit_sird(panel, start = start)$A
  expect_equal(coef(fit), coef(fit_sird(panel)$A), tolerance = 1e-6)
  expect_equal(unlist(optima(fit)[names(coef(fit))]), coef(fit))
  expect_equal(fit$problem$upper[1:3], rep(10, 3))
  expect_refusal(fit_sird(panel, start = replace(start, 5, 9.9)), "no solution")
  expect_refusal(fit_sird(panel, start = replace(start, 1, 3)), "outside the bounds of log_beta")
})

test_that("compartments that cannot be fitted are refused", {
  problem <- function(recovered, deaths) {
    sird_problem(list(y = 1:3, baseline = 0, time = 1:3, period = 1), recovered, deaths, "common")
  }
  expect_equal(problem(c(0, 1, 2.5), c(1, 1, 0))$observed[, 1], c(0, 0, 0.5))
  expect_refusal(problem(0:2, c(1, 1, 1)), "no one infected")
  expect_refusal(problem(c(0, 0, 0), c(-0.5, 0, 0)), "negative")
  panel <- sird_count_panel()
  expect_refusal(fit_sird(panel[1:6, ]), "5 coefficients need 7")
  panel$recovered[1:35] <- NA
  panel$deaths[36:70] <- NA
  expect_refusal(fit_sird(panel), "No day has counts of both")
})

test_that("the infected are given up below an R2 of 0.8, if another compartment passes 0.9", {
  flag <- function(r2, separate = TRUE) {
    observed <- matrix(c(-1, 1), 2, 3)
    fitted <- observed + rep(sqrt(1 - r2), each = 2)
    problem <- list(observed = observed, separate = separate)
    infected_misfit(list(problem = problem, compartments = fitted))
  }
  expect_match(flag(c(0.79, 0.5, 0.91)), "R2 0.79.*0.50 for the recovered and 0.91 for deaths")
  expect_null(c(flag(c(0.81, 1, 1)), flag(c(0.5, 0.89, 0.89)), flag(c(0.5, 1, 1), FALSE)))
})
