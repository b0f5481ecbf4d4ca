test_that("a model checks its arguments", {
  expect_refusal(spread_model(within = y ~ x), "one-sided")
  expect_refusal(spread_model(lag = 0), "lag")
  expect_refusal(spread_model(between = ~border), "pairs")
  expect_refusal(spread_model(controls = ~ offset(x)), "offset")
  expect_refusal(spread_model(controls = ~ stats::lag(x)), "lag\\(x, k\\)")
  expect_refusal(spread_model(family = "negbin", scale = "rate"), "reported counts")
})

test_that("a model prints its parts", {
  model <- spread_model(between = ~1, lag = 5, undocumented = undocumented())
  expect_output(print(model), "infections at lag 5.*between: ~1.*quadratic")
})
