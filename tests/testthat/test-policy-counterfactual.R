test_that("the cases averted are those of the same epidemic without the measure", {
  order <- outer(1:126, c(rbind(7 * 3:8 + 1, Inf)), function(t, s) (t >= s & t < s + 21) + 0)
  panel <- measure_panel(12, 126, 0.9, FALSE, order)
  truth <- sum(measure_panel(12, 126, 1, FALSE, order)$cases - panel$cases)
  for (counts in list(panel, aggregate_dates(panel))) {
    effect <- policy_effect(counts, "order", fakes = 0)
    effect$estimate[] <- log(0.9)
    effect$covariance[] <- 1e-6
    expect_equal(summary(counterfactual(effect, list(order = 0)))$averted, truth, tolerance = 0.02)
  }
})

test_that("the interval is that of the effect, and shrinks with the change", {
  panel <- measure_panel()
  effect <- policy_effect(panel, "order", fakes = 0)
  averted <- function(effect, set = list(order = 0), ...) summary(counterfactual(effect, set, ...))
  at_limit <- replace(effect, "estimate", list(confint(effect)[, 1]))
  expect_equal(averted(effect)$conf.high, averted(at_limit)$averted, tolerance = 0.01)
  nudged <- transform(panel[c("region", "date", "order")], order = order + 1e-6)
  expect_lt(max(abs(unlist(averted(effect, nudged)[3:5]))), 100)
  expect_equal(averted(effect, from = max(panel$date))$averted, 0)
  expect_warning(averted(effect, vcov = "HC3"), "not used")
  expect_refusal(averted(effect, list(rain = 0)), "order")
  effect$estimate[] <- NA
  expect_refusal(averted(effect), "could not be estimated")
})

test_that("a measure keeps its change over days on which it is not known", {
  panel <- measure_panel()
  effect <- policy_effect(panel, "order", fakes = 0)
  averted <- function(effect) summary(counterfactual(effect, list(order = 0), paths = 10))$averted
  whole <- averted(effect)
  unchanged <- which(diff(panel$order) == 0) + 1
  effect$panel$order[unchanged[unchanged %% 3 == 0]] <- NA
  expect_equal(averted(effect), whole)
})
