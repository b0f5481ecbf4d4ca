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

test_that("the controls are those of their definitions, cell by cell", {
  level <- with_seed(1, matrix(runif(36, 1, 5), 12))
  size <- log(c(1e3, 1e5, NA))
  controls <- state_controls(level, list(width = 2L, size = size))
  known_size <- c(size[1:2], log(1e4))
  mean_level <- mean(level[1:11, ])
  for (g in 1:3) {
    for (t in c(6, 12)) {
      last <- level[t - 1, g]
      growth <- last - level[t - 3, g]
      earlier_growth <- level[t - 3, g] - level[t - 5, g]
      reliability <- 0.05 / (0.05 + exp(-last))
      past <- seq_len(t - 1)
      expected <- c(
        level = last, growth = growth, earlier_growth = earlier_growth,
        usual = mean(level[past, g]) - mean(level[past, ]),
        total = log(1 + sum(exp(level[past, g]) - 1)), level_squared = (last - mean_level)^2,
        reliability = reliability, reliable_growth = reliability * growth,
        reliable_earlier_growth = reliability * earlier_growth,
        growth_by_level = growth * (last - mean_level), rise = max(growth, 0), size = known_size[g],
        incidence_squared = (last - known_size[g] - (mean_level - log(1e4)))^2, unknown = g == 3
      )
      expect_equal(vapply(controls, `[`, 0, t + 12 * (g - 1)), expected)
    }
  }
})

test_that("a row has its outcome, its exposure then and before, and its weight, as on paper", {
  # The level rises by 0.1 a day, and the exposure is the square of the day.
  study <- list(level = cbind(1:20 / 10), width = 2L, horizon = 3)
  exposure <- list(order = cbind((1:20)^2))
  rows <- list(cells = 12, changes = list(order = 1))
  rows <- with_exposure(rows, projection_ground(study), exposure, study)
  expect_equal(rows$outcome, 1.5 - 1.1)
  expect_equal(rows$weight, 1 / (exp(-1.1) + 0.05))
  expect_equal(rows$regressors$order, (15^2 - 11^2) * (1 - exp(-mean(c(1.1, 0.9, 0.7)))))
  expect_same(unlist(tail(rows$controls, 2)), c(11^2 - 3^2, 11^2 - 9^2))
})

test_that("typical growth is halfway between that with and without the change, within limits", {
  rows <- list(
    outcome = c(0.2, 0.6, 9), regressors = list(c(1, 1, 0)), weight = c(3, 1, 1),
    moved = c(TRUE, TRUE, FALSE)
  )
  study <- list(horizon = 9, period = 1, generation = c(0, 0, 1))
  # The movers grew by 0.3 in ten days, and would have grown by 0.7.
  expect_equal(typical_growth(rows, -0.4, study), 0.05)
  expect_equal(typical_growth(rows, -40, study), 0.25)
})
