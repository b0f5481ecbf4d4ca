curve_value <- function(model, coefficients, n = 40) {
  .Call(C_r_diffusion_curve, curve_problem(model, seq_len(n)), coefficients)
}

test_that("every curve's Jacobian agrees with finite differences", {
  low <- c(
    m = 100, lambda = 10, eta = 3, p = 0.001, q = -0.0005, pc = 0.001, qc = 0.05, c = -0.4, a = 2,
    b = 21, d = 0.01, s = 6, alpha1 = -0.2, alpha2 = -0.2, xi = 0.01, A = 0.3, nu = 0.05, tau = 5
  )
  high <- low + c(1e4, 20, 9, 0.02, 0.2, 0.02, 0.2, 1, 15, 15, 0.3, 2, 0.4, 0.4, 0.1, 8, 4, 25)
  with_seed(1, for (curve in rep(names(curve_terms), 6)) {
    parts <- c("rectangular", "exponential", "seasonal", sample(tests_parts, 1))
    model <- diffusion_model(curve, sample(parts, sample(0:4, 1)))
    b <- runif(length(model$roles), low[model$roles], high[model$roles])
    expected <- numeric_jacobian(function(b) curve_value(model, b)$value, b)
    sizes <- rep(apply(abs(expected), 2, max), each = 40)
    expect_lt(max(abs(curve_value(model, b)$jacobian - expected) / sizes), 1e-5)
  })
})

test_that("the clock is the integral of the intervention", {
  model <- diffusion_model("gompertz", c("exponential", "seasonal"))
  w <- function(t) {
    1 + (t > 5.5) * 0.8 * exp(-0.1 * (t - 5.5)) + 0.2 * cos(2 * pi * t / 6.5) -
      0.1 * sin(2 * pi * t / 6.5)
  }
  u <- cumsum(vapply(1:80, function(i) integrate(w, (i - 1) / 2, i / 2)$value, 1))[2 * 1:40]
  value <- curve_value(model, c(100, 20, 8, 0.8, 5.5, 0.1, 6.5, 0.2, -0.1))$value
  expect_equal(value, 100 * exp(-exp(-(u - 20) / 8)))
})

test_that("a local fit from the published coefficients gives the published BIC", {
  panel <- five_regions()
  fits <- reference_table("diffusion-fits.csv")
  terms <- reference_table("diffusion-coefficients.csv")
  for (i in seq_len(nrow(fits))) {
    own <- terms[terms$region == fits$region[i] & terms$model == fits$model[i], ]
    start <- setNames(own$published, own$term)
    fit <- fit_diffusion(panel[panel$region == fits$region[i], ], fits$model[i], start = start)[[1]]
    expect_lt(glance(fit)$bic_rss, fits$bic_published[i] + 0.2)
  }
})

test_that("Tuscany's estimates and standard errors are those of Tables A19, A22 and 7", {
  tuscany <- subset(five_regions(), region == "TOS")
  terms <- subset(reference_table("diffusion-coefficients.csv"), region == "TOS")
  errors <- list(
    logistic = c(87.63859, 0.275616, 0.209458),
    dmp = c(79.90432, 0.000069, 0.011975, 0.000281, 0.002860),
    dmp_tests = c(73.32550, 0.000094, 0.003683, 0.019900, 0.040863, 0.006011)
  )
  for (name in names(errors)) {
    start <- with(terms[terms$model == name, ], setNames(published, term))
    fit <- fit_diffusion(tuscany, name, start = start)$TOS
    expect_lt(max(abs(tidy(fit)$std.error / errors[[name]] - 1)), 0.02)
  }
  expect_lt(max(abs(coef(fit) - start) / c(0.01, rep(1e-6, 5))), 1.5)
})

test_that("a panel gives fits by region, and a bad region does not stop the rest", {
  panel <- sird_panel()
  panel$cases[panel$region == "B"] <- 0
  expect_warning(fits <- fit_diffusion(panel, "logistic"), class = "epispread_unfitted")
  expect_match(failures(fits)$reason, "all zero")
  expect_equal(coef(fits$A), coef(fit_diffusion(panel$cum_cases[1:70], "logistic")))
  expect_identical(unserialize(serialize(fits, NULL)), fits)
})

test_that("bad arguments are refused", {
  y <- skewed_wave()
  expect_refusal(fit_diffusion(), "`x`")
  expect_refusal(fit_diffusion(y, NA), "`model`")
  expect_refusal(fit_diffusion(y, "bass", start = c(p = 0.01)), "no value for q")
  expect_refusal(fit_diffusion(y, "bass", start = c(p = -1, q = 2)), "outside the bounds of p")
  expect_refusal(
    fit_diffusion(y, "gbm_rect", start = c(p = 0.01, q = 0.1, c = 1, a = 9, b = 3)), "a < b"
  )
  expect_refusal(fit_diffusion(sird_panel(), tests = y), "only for a vector")
})

# Coefficients of every role, at which each model is well determined by its own exact curve.
typical <- function(model) {
  by_role <- c(
    m = 5000, lambda = 28, eta = 6, p = 0.004, q = 0.12, pc = 0.01, qc = 0.25, c = 0.6, a = 14.5,
    b = 33.5, d = 0.1, s = 6.8, alpha1 = 0.3, alpha2 = -0.4, xi = 0.2, A = 2, nu = 0.5, tau = 25.5
  )
  replace(unname(by_role[model$roles]), model$terms == "xi_after", -0.1)
}

solver_models <- list(
  diffusion_model("logistic", "exponential"), diffusion_model("gompertz", "changepoint"),
  diffusion_model("richards", "tests"), diffusion_model("bemmaor_rect"),
  diffusion_model("dmp_seasonal"), diffusion_model("bemmaor", upper = c(q = 1)),
  diffusion_model("bass", "seasonal", upper = c(p = 1, alpha1 = 2))
)
names(solver_models) <- vapply(solver_models, `[[`, "", "name")

test_that("the curves have their documented formulas", {
  t <- 1:40
  bass <- function(u, p, q, power = 1) {
    (1 - exp(-(p + q) * u)) / (1 + q / p * exp(-(p + q) * u))^power
  }
  value <- function(b, ...) curve_value(diffusion_model(...), b)$value
  expect_equal(value(c(9, 20, 4, 0.5), "richards"), 9 * (1 + 0.5 * exp((20 - t) / 4))^-2)
  expect_equal(value(c(9, 0.1, 0.002, 200), "bemmaor"), 9 * bass(t, 0.1, 0.002, 200))
  expect_equal(value(c(9, 1e-5, 2e-5), "bass"), 9 * bass(t, 1e-5, 2e-5))
  z <- (wave_tests(40) - mean(wave_tests(40)[-1])) / sd(wave_tests(40)[-1])
  for (tau in c(0.5, 10, 10.25, 39.5)) {
    before <- pmin(pmax(tau - t + 1, 0), 1)
    u <- t + cumsum(z * (0.3 * before - 0.1 * (1 - before)))
    expected <- 9 * sqrt(bass(t, 0.02, 0.3)) * bass(u, 0.01, 0.1)
    expect_equal(value(c(9, 0.02, 0.3, 0.01, 0.1, 0.3, tau, -0.1), "dmp", "changepoint"), expected)
  }
  for (b in list(c(9, 0, 0.1), c(9, 0.1, -0.1))) expect_true(all(is.nan(value(b, "bass"))))
  expect_true(all(is.nan(value(c(9, 0.01, 0.1, 1, 5, 5), "gbm_rect"))))
})

test_that("curves stay exact where their formulas would cancel or overflow", {
  model <- diffusion_model("logistic", "exponential")
  age <- pmax(1:40 - 5.5, 0)
  for (d in c(1e-12, 2.5e-6)) {
    curve <- curve_value(model, c(9, 20, 4, 0.7, 5.5, d))
    u <- 1:40 - 0.7 * expm1(-d * age) / d
    expect_equal(curve$value, 9 * plogis(u, 20, 4), tolerance = 1e-13)
    by_d <- -0.7 * pgamma(d * age, 2) / d^2
    expect_equal(curve$jacobian[, 6], 9 * dlogis(u, 20, 4) * by_d)
  }
  early <- function(b) curve_value(diffusion_model("richards"), b)
  b <- c(9, 1000, 2, 90)
  expect_equal(log(early(b)$value), log(9) - (log(90) + (1000 - 1:40) / 2) / 90)
  expect_equal(early(b)$jacobian, numeric_jacobian(function(b) early(b)$value, b), tolerance = 1e-7)
  expect_equal(curve_value(diffusion_model("gompertz"), c(9, 1e4, 1))$jacobian, matrix(0, 40, 3))
})

test_that("at a kink the derivative is that from the right, and a season allows gaps", {
  models <- list(diffusion_model("gbm_rect"), diffusion_model("bass", "changepoint"))
  for (model in c(models, list(diffusion_model("bass", "exponential")))) {
    b <- ifelse(model$roles %in% c("a", "b", "tau"), floor(typical(model)), typical(model))
    right <- numeric_jacobian(function(b) curve_value(model, b)$value, b * (1 + 2e-7), 1e-7 * b)
    expect_equal(curve_value(model, b)$jacobian[, 5:6], right[, 5:6], tolerance = 1e-4)
  }
  model <- diffusion_model("dmp_seasonal")
  problem <- replace(curve_problem(model), "time", list(c(1, 2, 4, 5, 9)))
  sparse <- .Call(C_r_diffusion_curve, problem, typical(model))
  expect_equal(sparse$value, curve_value(model, typical(model))$value[problem$time])
})

test_that("the solver's coordinates give a start back, and lead quickly to an exact curve", {
  for (model in solver_models) {
    truth <- typical(model)
    problem <- curve_problem(model, curve_value(model, truth, 60)$value)
    unmoved <- after_steps(problem, replace(truth, 1, 1), 0L)
    expect_equal(c(unmoved$coefficients), truth)
    expect_true(all(unmoved$bound == 0))
    near <- after_steps(problem, truth * (1 + 0.01 * cos(seq_along(truth))), 20L)
    expect_lt(max(abs(near$coefficients / truth - 1)), 1e-7)
  }
})

test_that("two steps of the solver reach the recorded fit, on totals and on counts", {
  rss <- vapply(solver_models, function(model) {
    start <- typical(model) * (1 + 0.05 * cos(seq_along(model$terms)))
    totals <- curve_problem(model, curve_value(model, typical(model), 60)$value)
    counts <- totals
    counts$counts$cases <- list(y = round(increments(totals$y)), theta = 10, weekday = 0:59 %% 7L)
    c(after_steps(totals, start, 2L)$rss, after_steps(counts, start, 2L, effort = 0L)$rss)
  }, numeric(2))
  expect_rounded(t(rss))
})

test_that("shock days cross kinks until no direction leads down, and may end on one", {
  model <- diffusion_model("gbm_rect")
  problem <- curve_problem(model)
  rss <- function(b) sum((curve_value(model, b, 60)$value - problem$y)^2)
  on_kinks <- 0
  for (days in list(c(5, 15), c(10.5, 30.5), c(22, 41), c(35.5, 60), c(0, 9))) {
    for (stage in c("exact", "nearby")) {
      fit <- local_fits(problem, c(1, 0.003, 0.14, 0.3, days), stage)
      b <- c(fit$coefficients)
      expect_equal(fit$rss, rss(b))
      # On the last day the derivative from the right is 0, so the solver can stop there too soon.
      for (j in intersect(5:6, which(b < 60))) {
        expect_gt(min(rss(replace(b, j, b[j] - 0.01)), rss(replace(b, j, b[j] + 0.01))), rss(b))
      }
      expect_identical(b[5:6] %% 1 == 0, abs(b[5:6] - round(b[5:6])) < 1e-9)
      on_kinks <- on_kinks + sum(b[5:6] %in% 1:59)
    }
  }
  expect_gt(on_kinks, 0)
})

test_that("a season stays within the unit disc, unless a bound or the start lifts that limit", {
  free <- diffusion_model("logistic", "seasonal", fixed = c(s = 7), lower = c(alpha1 = -9))
  y <- curve_value(free, c(5000, 28, 6, 7, -1.2, 0.9), 60)$value
  fit <- function(model, ...) quietly(fit_diffusion(y, model, ...))
  expect_same(coef(fit(free))[5:6], c(-1.2, 0.9), 1e-6)
  expect_named(fit(free)$flags["falling"], "falling")
  model <- diffusion_model("logistic", "seasonal", fixed = c(s = 7))
  limited <- fit(model)
  expect_equal(sum(coef(limited)[5:6]^2), 1)
  expect_equal(limited$bound, c(0, 0, 0, 0, 1, 1))
  others <- c(lambda = 28, eta = 6, alpha2 = 0)
  from <- function(alpha) coef(fit(model, start = c(others, alpha1 = alpha)))
  expect_equal(c(sum(from(-1)[5:6]^2), sum(from(-1.01)[5:6]^2)), c(1, 2.25))
  for (row in 5:6) {
    held <- hold_terms(fit_problem(limited), row, c(-0.8, 0.6)[row - 4])
    expect_equal(local_fits(held, c(1, 28, 6, 7, -0.1, 0.1))$coefficients[5:6], c(-0.8, 0.6))
  }
  both <- curve_problem(diffusion_model("logistic", c("seasonal", "rectangular")))
  rss <- function(c) after_steps(both, c(1, 28, 6, 7, 0.5, 0, c, 10, 30), 0L)$rss
  slowest_day <- 1 + min(diff(0.5 * 7 / (2 * pi) * sin(2 * pi * 10:30 / 7)))
  expect_equal(is.finite(c(rss(0.001 - slowest_day), rss(-0.001 - slowest_day))), c(TRUE, FALSE))
})

test_that("default bounds follow the series, and give way to the user's", {
  bounds <- function(...) {
    problem <- curve_problem(diffusion_model("logistic", ...), 1:10 * 10)
    rbind(problem$lower, problem$upper)[, -(2:3)]
  }
  expect_equal(bounds(), c(50, 2000))
  expect_equal(bounds(upper = c(m = 60)), c(30, 60))
  expect_equal(bounds(lower = c(m = 300)), c(300, 6000))
  expect_equal(bounds("rectangular", lower = c(b = 12))[, 3:4], cbind(c(0, 10), c(12, 12)))
  expect_equal(bounds("changepoint")[, 3], c(2, 8))
  expect_equal(bounds("changepoint", upper = c(tau = 1.5))[, 3], c(1.5, 1.5))
  expect_equal(bounds("seasonal")[, -1], cbind(c(6, 8), c(-1, 1), c(-1, 1)))
})

test_that("a start with p + q below zero is moved inside, by whichever of the two can move", {
  start <- function(...) {
    problem <- curve_problem(diffusion_model("bass", ...))
    after_steps(problem, c(1, 0.1, -0.2), 0L)$coefficients[2:3]
  }
  expect_equal(start(upper = c(q = 1)), c(0.1, -0.09))
  expect_equal(start(upper = c(q = -0.15)), c(0.22, -0.2))
  expect_equal(sum(start()) * 60e6, 1, tolerance = 1e-6)
  steep <- after_steps(curve_problem(diffusion_model("bass")), c(1, 1, 999), 0L)
  expect_equal(c(sum(steep$coefficients[2:3]), steep$bound[3]), c(50 * 60 / 59, 1))
})

test_that("C refuses a problem that is no curve", {
  problem <- curve_problem(diffusion_model("logistic"))
  faults <- list(
    list(curve = -1L), list(curve = 6L), list(time = numeric()), list(parts = -1L),
    list(parts = 5L), list(parts = integer(13)), list(parts = 4L, knot_time = 0, knot_clock = 0)
  )
  for (fault in faults) {
    expect_refusal(.Call(C_r_diffusion_curve, modifyList(problem, fault), 1), "not a diffusion")
  }
  expect_refusal(local_fits(modifyList(problem, list(time = c(1, 2))), c(1, 1, 1)), "fewer")
})
