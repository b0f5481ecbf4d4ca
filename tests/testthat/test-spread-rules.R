test_that("settings that do not go together are refused by name", {
  count <- function(...) spread_model(..., family = "negbin")
  pairs <- data.frame(from = "A", to = "B", x = 1)
  expect_refusal(spread_model(baseline = ~t), "controls")
  expect_refusal(spread_model(between = ~ decay(x), pairs = pairs), "negbin")
  expect_refusal(count(random = "within"), "pooled")
  expect_refusal(count(random = "between", pooling = "pooled"), "does not have")
  expect_refusal(count(baseline = ~ 0 + t), "intercept")
  expect_refusal(count(date_effects = TRUE), "compare regions")
  expect_refusal(spread_model(bias_correction = TRUE), "region effects")
  expect_refusal(spread_model(waning = 50, susceptible = 1), "waning")
})

test_that("date effects have no forecast and no selection", {
  model <- plain_model(date_effects = TRUE)
  expect_refusal(forecast(fit_spread(policy_panel(1), model)), "date_effects")
  expect_refusal(select_spread(policy_panel(1), model), "date_effects")
})
