test_that("impacts and their errors follow from the dense matrix of effects", {
  case <- spatial_case(1)
  fit <- fit_spatial(y ~ x + slag(x), case$data, case$w, lag = TRUE)
  impacts <- function(p) {
    effects <- solve(diag(9) - p[["rho"]] * case$w, p[["x"]] * diag(9) + p[["slag(x)"]] * case$w)
    c(sum(diag(effects)), sum(effects) - sum(diag(effects)), sum(effects)) / 9
  }
  gradient <- sapply(1:6, function(j) {
    step <- 1e-6 * (1:6 == j)
    (impacts(coef(fit) + step) - impacts(coef(fit) - step)) / 2e-6
  })
  found <- spatial_impacts(fit)
  expect_equal(paste(found$term, found$impact), paste("x", c("direct", "indirect", "total")))
  expect_equal(found$estimate, impacts(coef(fit)))
  expect_equal(found$std.error^2, diag(gradient %*% vcov(fit) %*% t(gradient)), tolerance = 1e-6)
})

test_that("without a spatial lag the coefficient is the direct impact", {
  case <- spatial_case(2)
  fit <- fit_spatial(y ~ x, case$data, case$w)
  found <- spatial_impacts(fit)
  expect_equal(found$estimate, coef(fit)[["x"]] * c(1, 0, 1))
  expect_equal(found$std.error, standard_errors(fit)[["x"]] * c(1, 0, 1))
  expect_refusal(spatial_impacts(update(fit, . ~ 1)), "no regressor")
})

test_that("spatial lags are counted with their regressor, in either nesting", {
  split <- function(label) split_spatial_lags(label, label)
  expect_equal(split("slag(lag(x, 3))"), list(term = "lag(x, 3)", power = 1L))
  expect_equal(split("lag(slag(slag(`a b`)), 3)"), list(term = "lag(`a b`, 3)", power = 2L))
  expect_equal(split("z:slag(x)"), list(term = "z:slag(x)", power = 0L))
})

test_that("intervals have the level asked for, and an impact that is exactly 0 has no test", {
  case <- spatial_case(2)
  fit <- fit_spatial(y ~ x + I(2 * x), case$data, case$w)
  found <- spatial_impacts(fit)
  expect_equal(found$term, rep("x", 3))
  expect_equal(found$conf.high, found$estimate + qnorm(0.975) * found$std.error)
  expect_equal(spatial_impacts(fit, 0.5)$conf.low, found$estimate - qnorm(0.75) * found$std.error)
  expect_identical(is.na(found$p.value) & !is.nan(found$p.value), c(FALSE, TRUE, FALSE))
  expect_equal(split_spatial_lags("slag(lag(x, 1:2))2", "slag(lag(x, 1:2))")$term, "lag(x, 1:2)2")
})
