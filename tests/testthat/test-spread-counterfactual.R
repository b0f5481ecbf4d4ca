test_that("the averted cases of least squares follow the recursion, with depletion and imports", {
  panel <- transform(policy_panel(1, regions = 4), population = 3e4)
  fit <- fit_spread(panel, plain_model(~order, ~1, susceptible = NULL))
  b <- coef(fit)
  y <- matrix(panel$cases, 50)
  order <- matrix(panel$order, 50)
  mean_at <- function(y, order, t) {
    share <- 1 - colSums(y[seq_len(t - 1), , drop = FALSE]) / 3e4
    b[1] + share * ((b[2] + b[3] * order) * y[t - 1, ] + b[4] * (sum(y[t - 1, ]) - y[t - 1, ]))
  }
  other <- y
  for (t in 10:50) other[t, ] <- y[t, ] + mean_at(other, 0, t) - mean_at(y, order[t - 1, ], t)
  result <- counterfactual(fit, list(order = 0))
  expect_equal(result$counterfactual, c(other[10:50, ]))
  expect_equal(summary(result)$averted, sum(other - y))
  expect_equal(summary(result, by = "region")$averted, colSums(other - y))
  expect_equal(summary(result[result$region == "R02", ])$averted, sum(other[, 2] - y[, 2]))
  expect_refusal(summary(result[1:5, ]), "all rows")
  expect_draws(autoplot(result))
  expect_draws(autoplot(result, regions = "R01"))
})

test_that("changing nothing averts nothing", {
  panel <- policy_panel(1)
  for (family in c("gaussian", "negbin")) {
    fits <- fit_spread(
      panel, plain_model(~order, family = family, pooling = "fixed", date_effects = TRUE)
    )
    result <- counterfactual(fits, panel[c("region", "date", "order")], paths = 20)
    expect_equal(max(abs(unlist(result[c("averted", "conf.low", "conf.high")]))), 0)
  }
})

test_that("averted cases are unbiased, and their intervals cover", {
  total <- function(seed, cut) sum(policy_panel(seed, cut)$cases)
  truth <- mean(vapply(1:300, total, 1, 0)) - mean(vapply(1:300, total, 1, 0.2))
  runs <- do.call(rbind, lapply(1:60, function(seed) {
    fit <- fit_spread(policy_panel(seed), plain_model(~order, family = "negbin"))
    summary(counterfactual(fit, list(order = 0), paths = 100))
  }))
  expect_equal(mean(runs$averted), truth, tolerance = 0.05)
  expect_gte(mean(runs$conf.low <= truth & truth <= runs$conf.high), 0.9)
})

test_that("a gap is refused", {
  fit <- quietly(fit_spread(policy_panel(1)[-30, ], plain_model(~order)))
  expect_refusal(counterfactual(fit, list(order = 0)), "R01 on 2020-03-31")
})
