test_that("standard errors under fixed effects are splm's", {
  for (terms in list(c(TRUE, FALSE), c(FALSE, TRUE), c(TRUE, TRUE))) {
    ours <- produc_call(fit_spatial, effects = "fixed", lag = terms[1], error = terms[2])
    theirs <- produc_splm(
      splm::spml,
      model = "within", lag = terms[1], spatial.error = if (terms[2]) "b" else "none"
    )
    errors <- summary(theirs)$CoefTable[, 2]
    spatial <- seq_len(sum(terms))
    ratio <- standard_errors(ours) / c(errors[-spatial], errors[spatial])
    expect_lt(max(abs(ratio - 1)), 1e-4)
  }
})

test_that("standard errors of random and pooled models are those of splm 1.6-5", {
  near <- function(fit, expected, ...) {
    expect_lt(max(abs(standard_errors(fit, ...) / expected - 1)), 2e-3)
  }
  near(
    produc_call(fit_spatial),
    c(0.139380, 0.0222037, 0.0202892, 0.0244061, 0.00106144, 0.0337104, 1.73081)
  )
  near(
    produc_call(fit_spatial, effects = "pooled"),
    c(0.0579229, 0.0164206, 0.0109693, 0.0143948, 0.00172678, 0.0374437)
  )
  near(
    produc_call(fit_spatial, lag = TRUE, error = FALSE),
    c(0.150719, 0.0249400, 0.0216342, 0.0264211, 0.000891746, 0.0290424, 8.29295),
    type = "splm"
  )
})

test_that("with a spatial lag, the covariance inverts the Hessian of the full likelihood", {
  case <- spatial_case(1)
  fit <- fit_spatial(y ~ x, case$data, case$w, effects = "pooled", lag = TRUE, error = FALSE)
  lagged <- c(case$w %*% matrix(case$data$y, 9))
  deviance <- function(p) {
    mean <- p[1] + p[2] * case$data$x + p[3] * lagged
    -sum(dnorm(case$data$y, mean, p[4], log = TRUE)) - 6 * log(det(diag(9) - p[3] * case$w))
  }
  expected <- solve(optimHess(c(coef(fit), sigma(fit)), deviance))[1:3, 1:3]
  expect_equal(vcov(fit), expected, tolerance = 1e-4)
})

test_that("the covariance of rho, lambda and phi inverts the dense profile's Hessian", {
  case <- spatial_case(2)
  fit <- fit_spatial(y ~ x, case$data, case$w, lag = TRUE)
  hessian <- optimHess(coef(fit)[3:5], function(theta) -dense_loglik(case, "random", theta))
  expect_equal(vcov(fit)[3:5, 3:5], solve(hessian), tolerance = 1e-3)
})

test_that("Driscoll-Kraay errors are sandwich's without spatial terms, and near the model's", {
  skip_if_not_installed("sandwich")
  case <- spatial_case(1, periods = 400, phi = 0)
  fit <- function(...) fit_spatial(y ~ x, case$data, case$w, effects = "fixed", ...)
  peer <- lm(y ~ x + region, case$data)
  expected <- sandwich::vcovPL(peer, case$data$region, case$data$date)[2, 2]
  expect_equal(c(vcov(fit(error = FALSE), vcov = "driscoll-kraay")), expected, tolerance = 1e-3)
  full <- fit(lag = TRUE)
  ratio <- tidy(full, vcov = "driscoll-kraay")$std.error / tidy(full)$std.error
  expect_lt(max(abs(ratio - 1)), 0.2)
  expect_refusal(summary(full, cluster = TRUE), "driscoll-kraay")
})

test_that("under fixed effects the covariance inverts the dense Gaussian information", {
  case <- spatial_case(2)
  case$data$known <- sin(1:54)
  fit <- fit_spatial(y ~ x + offset(known), case$data, case$w, effects = "fixed", lag = TRUE)
  filter <- function(a) kronecker(diag(6), diag(9) - a * case$w)
  best <- unname(c(coef(fit), sigma(fit), fit$region_effects))
  mean <- function(p) solve(filter(p[2]), p[1] * case$data$x + case$data$known + p[5:13])
  variance <- function(p) p[4]^2 * solve(crossprod(filter(p[3]) %*% filter(p[2])))
  precision <- solve(variance(best))
  means <- numeric_jacobian(mean, best)
  changes <- numeric_jacobian(function(p) c(precision %*% variance(p)), best)
  turned <- changes[c(t(matrix(1:54^2, 54))), ]
  information <- crossprod(means, precision %*% means) + crossprod(changes, turned) / 2
  expect_same(vcov(fit), solve(information)[1:3, 1:3], 1e-6)
})

test_that("the effects of dates are their scores times the covariance", {
  case <- spatial_case(1)
  for (effects in c("pooled", "fixed")) {
    fit <- fit_spatial(y ~ x, case$data, case$w, effects = effects, lag = TRUE)
    x <- matrix(case$data$x, 9)
    y <- matrix(case$data$y, 9)
    # Each date's log-likelihood, less the part that the variance can explain.
    by_date <- function(p) {
      a <- diag(9) - p[["rho"]] * case$w
      b <- diag(9) - p[["lambda"]] * case$w
      errors <- a %*% y - p[["x"]] * x
      errors <- errors - if (effects == "fixed") rowMeans(errors) else p[["(Intercept)"]]
      scale <- (det(a) * det(b))^(-1 / 9)
      -colSums((scale * b %*% errors)^2) / 2
    }
    scores <- numeric_jacobian(by_date, coef(fit)) / (-2 * sum(by_date(coef(fit))) / 54)
    found <- row_effects(fit, "driscoll-kraay", NULL)
    expect_same(found$effects, vcov(fit) %*% t(scores), 1e-6)
    expect_equal(found$df, 6 * (1 - fit$df / 54))
  }
})

test_that("robust errors are refused where they do not hold, with the reason", {
  case <- spatial_case(1)
  fit <- fit_spatial(y ~ x, case$data, case$w, effects = "fixed")
  refused <- function(change, why) {
    expect_refusal(vcov(modifyList(fit, change), vcov = "driscoll-kraay"), why)
  }
  refused(list(effects = "random"), "errors of all dates")
  refused(list(corrected = TRUE), "bias_correction")
  refused(list(boundary = "lambda"), "boundary")
  refused(list(x = NULL), "fit it again")
  expect_refusal(vcov(fit, "splm", vcov = "driscoll-kraay"), "not both")
})
