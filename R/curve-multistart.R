# A problem is the list that C fits: a model's data and its bounds `lower` and `upper`. That of a
# fit of class `x_fit` has the class `x_problem`. Local fits of it are a list of the matrices
# `coefficients` and `bound`, with a column for each start, and the vectors `rss` and `converged`.

# The efforts are those of diffusion_fit.h; a model without kinks ignores them.
solver_stages <- list(
  scan = list(iterations = 8L, tolerance = 1e-3, effort = 0L),
  refine = list(iterations = 50L, tolerance = 1e-5, effort = 1L),
  nearby = list(iterations = 150L, tolerance = 1e-7, effort = 3L),
  refit = list(iterations = 300L, tolerance = 1e-9, effort = 2L),
  exact = list(iterations = 2000L, tolerance = 1e-11, effort = 2L)
)

# The likelihood of new counts is better conditioned than least squares on totals, so it needs fewer
# steps. The deviance is about the number of counts, so a relative tolerance of 1e-4 is about 0.01
# in the log-likelihood.
count_stages <- list(
  scan = list(iterations = 4L), refine = list(iterations = 30L, tolerance = 1e-4),
  nearby = list(tolerance = 1e-6)
)

# Sums of squares that differ by less than this share belong to one optimum.
same_optimum <- 1e-4

# A local fit from each column of `starts`, or from one vector, with a stage of `solver_stages`.
local_fits <- function(problem, starts, stage = "exact") {
  control <- solver_stages[[stage]]
  if (!is.null(problem$counts)) control[names(count_stages[[stage]])] <- count_stages[[stage]]
  if (is.matrix(starts)) control$threads <- problem$threads %||% thread_count()
  solve_starts(problem, starts, control)
}

# Run a model's solver in C; `control` is an element of `solver_stages`, with the `threads`.
solve_starts <- function(problem, starts, control) {
  UseMethod("solve_starts")
}

# A fit's problem, which it stores as a plain list, with its class.
fit_problem <- function(fit) {
  structure(fit$problem, class = sub("_fit$", "_problem", utils::tail(class(fit), 2L)[1L]))
}

# A problem in which the coefficients in `rows` are held at `values`.
hold_terms <- function(problem, rows, values) {
  problem$lower[rows] <- values
  problem$upper[rows] <- values
  problem
}

# `count` points of the Sobol sequence after the first `skip`, as columns.
sobol_points <- function(dimension, count, skip = 0L) {
  .Call(C_r_sobol, dimension, skip + count)[, skip + seq_len(count), drop = FALSE]
}

# Take a few steps from every start, and go on from the best `keep`. Returns a pool: a list of
# `coefficients` and `rss`, best first, and the number of `starts` tried.
race_starts <- function(problem, starts, keep) {
  scanned <- local_fits(problem, starts, "scan")
  leaders <- order(scanned$rss)[seq_len(min(keep, ncol(starts)))]
  refined <- local_fits(problem, scanned$coefficients[, leaders, drop = FALSE], "refine")
  merge_pools(list(starts = ncol(starts)), refined)
}

# One pool from two pools or sets of local fits.
merge_pools <- function(first, second) {
  rss <- c(first$rss, second$rss)
  ranked <- order(rss)
  list(
    coefficients = cbind(first$coefficients, second$coefficients)[, ranked, drop = FALSE],
    rss = rss[ranked], starts = sum(first$starts, second$starts)
  )
}

# Number the optima that rising sums of squares belong to; a relative `gap` parts two optima.
optimum_numbers <- function(rss, gap = same_optimum) {
  cumsum(c(TRUE, rss[-1L] > rss[-length(rss)] * (1 + gap)))
}

# The coefficients of a pool's best `count` optima, or as many as it has, as columns.
pool_leaders <- function(pool, count) {
  first <- which(!duplicated(optimum_numbers(pool$rss, 2e-3)))
  pool$coefficients[, first[seq_len(min(count, length(first)))], drop = FALSE]
}

# Finish a pool's best `count` optima, and return the best local fit with the number of `starts` and
# the distinct `optima`: a list of `coefficients`, `rss` and how many `starts` reached each.
finish_search <- function(problem, pool, count = 8L) {
  groups <- optimum_numbers(pool$rss)
  first <- utils::head(which(!duplicated(groups)), count)
  near <- local_fits(problem, pool$coefficients[, first, drop = FALSE], "nearby")
  ranked <- order(near$rss)
  best <- local_fits(problem, near$coefficients[, ranked[1L]])
  near$coefficients[, ranked[1L]] <- best$coefficients
  near$rss[ranked[1L]] <- best$rss
  # An exact fit leaves only rounding error, whose size does not tell optima apart.
  exact <- if (is.null(problem$counts)) 1e-16 * sum(problem$y^2, problem$observed^2) else 0
  merged <- optimum_numbers(pmax(near$rss[ranked], exact))
  distinct <- !duplicated(merged) & is.finite(near$rss[ranked])
  best$starts <- pool$starts
  best$optima <- list(
    coefficients = near$coefficients[, ranked[distinct], drop = FALSE],
    rss = near$rss[ranked[distinct]],
    starts = rowsum(tabulate(groups)[ranked], merged)[merged[distinct]]
  )
  best
}

# The fields that diffusion and SIRD fits share. `found` is from `finish_search()` or `fit_from()`,
# and `cases` are the fitted totals.
curve_fields <- function(found, series, model, problem, cases) {
  coefficients <- c(found$coefficients)
  names(coefficients) <- model$terms
  list(
    coefficients = coefficients, fitted.values = cases, objective = found$rss,
    converged = found$converged, bound = c(found$bound) * !model$fixed,
    starts = found$starts, optima = found$optima, series = series, model = model,
    problem = unclass(problem)
  )
}
