test_that("cross-products give least squares, and a ridge shrinks them", {
  x <- as.matrix(cbind(one = 1, mtcars[c("wt", "hp", "mpg")]))
  expect_same(solve_products(crossprod(x), 0), coef(lm(mpg ~ wt + hp, mtcars)), 1e-6)
  size <- function(ridge) sum(solve_products(crossprod(x), ridge)^2 * colSums(x[, 1:3]^2))
  expect_lt(size(0.1), size(0))
})

test_that("a season's rise and peak are foreseen, in both hemispheres at once", {
  counts <- seasonal_counts(6, c(2000, 2000, 500, 500), shift = c(0, 0.5))
  errors <- vapply(seq(262, 306, 4), function(end) {
    members <- learned_members(counts[1:end, ], 7, 4L)
    later <- log(counts[end + 4, ] + 1)
    guesses <- lapply(members, function(member) member(end, 4L)$median[4, ])
    vapply(c(guesses, naive = list(counts[end, ])), function(x) mean(abs(log(x + 1) - later)), 1)
  }, numeric(3))
  means <- rowMeans(errors)
  expect_lt(max(means[c("regression", "season")]), 0.55 * means[["naive"]])
})

test_that("a short or monthly history still gives a forecast near its level", {
  for (period in c(7, 28)) {
    for (n in c(3, 10, 30)) {
      counts <- with_seed(n, matrix(stats::rpois(2 * n, 400), n))
      frame <- quietly(forecast_incidence(counts_panel(counts, period = period), 2))
      expect_lt(max(abs(log(medians(frame) / 400))), 0.25)
    }
  }
})

test_that("a horizon takes the prior that is nearest in ratio, of weeks or of months", {
  expect_identical(horizon_prior(27, 1), forecast_prior$weeks[["1"]])
  expect_identical(horizon_prior(28, 2), forecast_prior$months[["2"]])
  expect_identical(horizon_prior(7, 1000), rev(forecast_prior$weeks)[[1]])
})

test_that("beyond two years a forecast repeats its second year", {
  counts <- seasonal_counts(0.5, 100)
  median <- learned_members(counts, 3 * month_days, 13L)$regression(nrow(counts), 13L)$median
  expect_equal(match(median, median), c(1:8, 5:8, 5))
})

test_that("a horizon's weights are the totals behind its cross-products", {
  states <- count_states(seasonal_counts(1), 7)
  fit <- fit_horizon(states, state_terms(states), 1L, horizon_prior(7, 1))
  expect_equal(fit$weights[["size"]], fit$products$size["one", "one"])
})
