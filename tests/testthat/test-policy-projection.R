test_that("the projection is weighted instrumental variables, and its jackknife refits them", {
  skip_if_not_installed("AER")
  data <- with_seed(1, data.frame(
    stratum = rep(1:6, 9), region = rep(1:9, each = 6), w = runif(54), a = rnorm(54),
    z1 = rnorm(54), z2 = rnorm(54), e = rnorm(54)
  ))[-c(3, 10), ]
  data <- transform(data, x1 = z1 + e + a, x2 = z2 - z1 + sin(e))
  data$y <- with(data, replace(x1 - 2 * x2 + e + stratum, 5, NA))
  reference <- function(rows) {
    formula <- y ~ x1 + x2 + a + factor(stratum) | z1 + z2 + a + factor(stratum)
    coef(AER::ivreg(formula, data = data[rows, ], weights = w))[c("x1", "x2")]
  }
  # The second and third controls add nothing.
  controls <- list(data$a, 2 * data$a, as.double(data$stratum))
  rows <- c(data[c("stratum", "region")], list(weight = data$w, controls = controls))
  fit <- project(rows, data$y, data[c("x1", "x2")], data[c("z1", "z2")])
  expect_equal(fit$estimate, reference(TRUE))
  moves <- vapply(1:9, function(g) reference(data$region != g), numeric(2)) - fit$estimate
  expect_same(fit$covariance, tcrossprod(moves) * 8 / 9)
})

test_that("the degrees of freedom count the regions that carry the instrument", {
  rows <- list(stratum = rep(1:2, 4), region = rep(1:4, each = 2), weight = rep(1, 8))
  expect_equal(project(rows, sin(1:8), list(c(1, 1, 1, 1, 0, 0, 0, 0)))$df, 3)
})

test_that("regions are compared with those that had the same measure, on dates with a change", {
  measure <- cbind(c(0, 1, 1, 2), c(0, 0, 0, 0), c(1, 1, 1, 1), c(1, 1, 1, 0))
  usable <- row(measure) > 1
  expect_equal(projection_rows(list(measure), usable, 1, TRUE)$cells, c(2, 4, 6, 12))
  expect_equal(projection_rows(list(measure), usable, -1, TRUE)$cells, c(12, 16))
  expect_equal(projection_rows(list(measure), usable, 1, FALSE)$cells, 2 * 1:8)
})
