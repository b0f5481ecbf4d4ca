test_that("an event study equals lm on dummies of the time since the measure", {
  panel <- policy_panel(1)
  fit <- fit_spread(panel, plain_model(controls = ~order, pooling = "fixed", date_effects = TRUE))
  study <- event_study(fit, "order", leads = 2, lags = 3, width = 4, vcov = "classical")
  start <- ave(panel$order, panel$region, FUN = function(x) match(1, x, nomatch = 1000))
  panel$stretch <- relevel(factor(pmin(pmax((1:50 - start) %/% 4, -2), 2)), "-1")
  peer <- lm(cases ~ stretch + earlier + region + factor(date), panel)
  expect_equal(study$period, c(-8, -4, 0, 4, 8))
  expect_same(as.matrix(study[-2, c("estimate", "std.error")]), coef(summary(peer))[2:5, 1:2])
  expect_draws(autoplot(study))
})

test_that("the placebo test finds a real effect, and is calibrated without one", {
  p <- function(seed, cut) {
    fit <- fit_spread(policy_panel(seed, cut, 8, 30), plain_model(~order, family = "negbin"))
    placebo_test(fit, "order", replicates = 9, seed = seed)$p.value
  }
  expect_equal(p(1, 0.5), 0.1)
  expect_gt(mean(vapply(1:15, p, 1, 0)), 0.35)
  fit <- fit_spread(transform(policy_panel(1), order = 1:50 > 20), plain_model(~order))
  expect_refusal(placebo_test(fit, "order"), "same course")
  expect_refusal(placebo_test(fit, "cases"), "among order")
})
