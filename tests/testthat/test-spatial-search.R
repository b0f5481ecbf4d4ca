test_that("no start of a general optimiser beats the fit, where the likelihood has two peaks", {
  for (seed in 1:3) {
    case <- spatial_case(seed, n = 8, periods = 4, rho = -0.5, lambda = 0.7, beta = 0.2)
    fit <- suppressWarnings(fit_spatial(y ~ x, case$data, case$w, lag = TRUE))
    for (start in list(c(-0.6, 0.6, 1), c(0.6, -0.6, 1))) {
      rival <- nlminb(
        c(rho = start[1], lambda = start[2], phi = start[3]),
        function(theta) -dense_loglik(case, "random", theta),
        lower = c(-0.99, -0.99, 0), upper = c(0.99, 0.99, Inf)
      )
      expect_gt(c(logLik(fit)), -rival$objective - 1e-7)
    }
  }
})

test_that("rho and lambda are told apart when their mirror image fits almost as well", {
  for (seed in 1:5) {
    case <- spatial_case(seed, n = 25, periods = 40, rho = 0.75, lambda = 0.93, beta = 0)
    design <- spatial_design(y ~ x, case$data, case$w, c("region", "date"), NULL)
    moments <- spatial_moments(design, "fixed", NULL)
    best <- maximise_spatial(moments, c("rho", "lambda"))
    log_det <- filter_determinant(design$filter, TRUE)$log_det
    mirror <- spatial_loglik(moments, log_det, best$theta[[2]], best$theta[[1]], 0)
    expect_gt(best$loglik, mirror - 1e-7)
  }
})

# Each region of a ring is linked to the three on either side, which allows lambda down to -2.28.
ring_case <- function(lambda, n = 210, periods = 4) {
  gap <- abs(outer(1:n, 1:n, "-"))
  w <- matrix(pmin(gap, n - gap) %in% 1:3 / 6, n, dimnames = list(1:n, 1:n))
  with_seed(1, {
    y <- rnorm(n) + solve(diag(n) - lambda * w, matrix(rnorm(n * periods), n))
    list(data = data.frame(region = 1:n, date = c(col(y)), x = rnorm(n * periods), y = c(y)), w = w)
  })
}

test_that("band determinants find the maximum that eigenvalues do, below -1 too", {
  for (lambda in c(0.6, -1.6)) {
    case <- ring_case(lambda)
    design <- spatial_design(y ~ x, case$data, case$w, c("region", "date"), NULL)
    expect_false(prefers_eigenvalues(design$filter))
    moments <- spatial_moments(design, "random", NULL)
    band <- maximise_spatial(moments, c("lambda", "phi"))
    exact <- maximise_spatial(moments, c("lambda", "phi"), eigenvalues = TRUE)
    expect_equal(band[c("theta", "loglik")], exact[c("theta", "loglik")], tolerance = 1e-6)
    expect_lt(abs(band$theta[["lambda"]] - lambda), 0.15)
  }
})

test_that("the result does not depend on the number of threads", {
  case <- spatial_case(1, n = 220, periods = 3)
  fits <- lapply(1:2, function(threads) {
    withr::local_options(epispread.threads = threads)
    fit_spatial(y ~ x, case$data, case$w)
  })
  expect_identical(fits[[1]], fits[[2]])
})

test_that("a spatial parameter on its boundary is reported", {
  case <- spatial_case(1, rho = 0, lambda = 0)
  chain <- spatial_weights(
    data.frame(from = c("R001", "R003"), to = c("R002", "R004")),
    regions = rownames(case$w)
  ) |> suppressMessages()
  rows <- function(regions) case$data$region %in% regions
  case$data$y[rows(c("R002", "R004"))] <- 5 * case$data$y[rows(c("R001", "R003"))]
  expect_warning(
    fit <- fit_spatial(y ~ x, case$data, chain, effects = "fixed", lag = TRUE, error = FALSE),
    "rho is on the boundary"
  )
  expect_true(is.na(standard_errors(fit)[["rho"]]))
})

test_that("finite differences are exact for a quadratic", {
  hessian <- matrix(c(4, 1, 2, 1, 5, 3, 2, 3, 6), 3)
  quadratic <- function(points) unname(rowSums(points %*% hessian * points)) / 2
  point <- c(rho = 1, lambda = -2, phi = 0.5)
  found <- differentiate(quadratic, point, names(point))
  expect_equal(found$gradient, drop(hessian %*% point))
  expect_equal(found$hessian, hessian, tolerance = 1e-7)
})

test_that("coordinates map onto the range of rho, and grid peaks have no higher neighbour", {
  a <- c(-1.9, 0, 0.3, 0.79)
  expect_equal(within_range(log((1 + a / 2) / (1 - a / 0.8)), c(-2, 0.8)), a)
  points <- cbind(rho = 0, lambda = 0, phi = asinh(sqrt(5 * 0.7)))
  expect_equal(natural_parameters(points, c(-1, 1), 5)$phi, 0.7)
  height <- rbind(c(3, 2, 4), c(1, 0, 1), c(2, 1, 2), c(5, 1, 2))
  expect_equal(grid_peaks(height), c(1, 4, 9, 11, 12))
})

test_that("the search starts from the four highest peaks of its grid, with the best rho at each", {
  determinant <- list(range = c(-2, 1), log_det = function(a) log((1 + a / 2) / (1 - a)))
  loglik <- function(points, log_det) {
    coordinate <- log_det(within_range(points[, "rho"], determinant$range))
    lambda <- points[, "lambda"]
    -(coordinate - lambda / 3)^2 + cos(5 * lambda) + sin(2 * points[, "phi"])
  }
  expect_rounded(search_starts(loglik, determinant, c("rho", "lambda", "phi")))
  peak <- function(at) {
    loglik <- function(points, log_det) -(points[, "phi"] - at)^2
    c(search_starts(loglik, determinant, "phi"))
  }
  expect_equal(sapply(c(0, 1, 3, 5, 9), peak), rbind(0, 0, c(0.3, 1.2, 2.5, 4.5, 8)))
})

test_that("the highest peak wins, and its mirror image is tried", {
  peaks <- function(points) {
    near <- function(rho, lambda) exp(-(points[, "rho"] - rho)^2 - (points[, "lambda"] - lambda)^2)
    unname(near(3, -3) + 2 * near(-3, 3))
  }
  starts <- cbind(rho = 2.8, lambda = -2.9, phi = 0)
  expected <- c(rho = -3, lambda = 3, phi = 0)
  expect_equal(highest_point(peaks, starts, c("rho", "lambda")), expected, tolerance = 1e-6)
  plane <- function(points) unname(points[, 1] - points[, 2] + points[, 3])
  upward <- climb(plane, starts[1, ], names(expected))
  expect_equal(upward$point, c(rho = 13, lambda = -13, phi = 30))
})

test_that("a search has converged within 0.03 standard errors of a maximum", {
  at <- function(rho, sign = -1) {
    loglik <- function(points) sign * unname(points[, "rho"])^2 / 8
    natural <- function(points) list(rho = 3 * points[, "rho"])
    describe_maximum(loglik, natural, c(rho = rho, lambda = 0, phi = 0), "rho", "rho")
  }
  converged <- c(at(0.062)$converged, at(0.064)$converged, at(0, 1)$converged)
  expect_equal(converged, c(TRUE, FALSE, FALSE))
  expect_equal(c(at(0)$covariance), (3 * 2)^2)
})
