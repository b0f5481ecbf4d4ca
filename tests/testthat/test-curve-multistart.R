test_that("distinct optima are listed best first, and each is a local minimum", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "gbm_rect")
  found <- optima(fit)
  expect_gt(nrow(found), 1)
  expect_true(all(diff(found$objective) > 0))
  expect_equal(unlist(found[1, names(coef(fit))]), coef(fit))
  expect_lte(sum(found$starts), glance(fit)$starts)
  again <- fit_diffusion(y, "gbm_rect", start = found[2, names(coef(fit))])
  expect_equal(deviance(again), found$objective[2], tolerance = 1e-4)
})

test_that("Sobol points go on where they left off", {
  expect_identical(sobol_points(1L, 3L), rbind(c(0.5, 0.75, 0.25)))
  expect_identical(sobol_points(3L, 4L, skip = 4L), sobol_points(3L, 8L)[, 5:8])
})

test_that("pools are ranked, and their leaders are the first of each optimum", {
  first <- list(coefficients = rbind(1:2), rss = c(1.0019, 3), starts = 5)
  pool <- merge_pools(first, list(coefficients = rbind(3:4), rss = c(1.004, 1), starts = 2))
  ranked <- c(1, 1.0019, 1.004, 3)
  expect_equal(pool, list(coefficients = rbind(c(4, 1, 3, 2)), rss = ranked, starts = 7))
  expect_equal(pool_leaders(pool, 2), rbind(c(4, 3)))
  expect_equal(pool_leaders(pool, 9), rbind(c(4, 3, 2)))
  expect_equal(optimum_numbers(c(0, 0, 1, 1.00009, 1.0002)), c(1, 1, 2, 2, 3))
})

test_that("a race keeps the best starts, and the finish counts those that reach each optimum", {
  problem <- curve_problem(diffusion_model("logistic"))
  starts <- rbind(1, c(25, 27, 29, 31), 6)
  pool <- race_starts(problem, starts, 3L)
  expect_equal(c(dim(pool$coefficients), pool$starts), c(3, 3, 4))
  found <- finish_search(problem, pool)
  expect_equal(c(found$optima$starts, found$starts), c(3, 4))
  expect_equal(found$optima$rss, deviance(logistic_nls(skewed_wave())))
  exact <- fit_diffusion(900 * plogis(1:50, 25, 4), "logistic")
  expect_equal(optima(exact)$starts, 8)
})

test_that("a solver that runs out of steps says so, and one without a start has no fit", {
  problem <- curve_problem(diffusion_model("gbm_rect"))
  start <- c(1, 0.01, 0.1, 0.5, 10.5, 30.5)
  expect_false(after_steps(problem, start, 1L)$converged)
  expect_true(local_fits(problem, start)$converged)
  undefined <- local_fits(problem, start[c(1:4, 6, 5)])
  expect_equal(undefined[c("rss", "converged")], list(rss = Inf, converged = FALSE))
  expect_refusal(sobol_points(0L, 1L), "0 dimensions")
  expect_refusal(sobol_points(41L, 1L), "41 dimensions")
})

test_that("each stage takes a start to its recorded point, for totals and for counts", {
  problem <- curve_problem(diffusion_model("gbm_rect"))
  new_cases <- list(y = increments(problem$y), theta = 10)
  counts <- replace(problem, "counts", list(list(cases = new_cases)))
  start <- c(1, 0.003, 0.14, 0.3, 10.5, 30.5)
  reached <- sapply(names(solver_stages), function(stage) {
    c(local_fits(problem, start, stage)$coefficients, local_fits(counts, start, stage)$coefficients)
  })
  expect_rounded(t(reached))
})
