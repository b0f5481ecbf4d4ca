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

test_that("a model says how it is estimated, and prints only the parts that it has", {
  printed <- function(...) capture.output(print(spread_model(...)))
  expect_equal(printed(), c(
    "Spread model of cases at lag 3, by region, least squares", "  within: ~1",
    "  controls: ~weekend"
  ))
  expect_equal(
    printed(scale = "rate", pooling = "fixed", date_effects = TRUE, bias_correction = TRUE)[1],
    paste(
      "Spread model of case rate at lag 3, region fixed effects, date effects, least squares,",
      "bias-corrected"
    )
  )
  expect_match(printed(instruments = ~rain)[1], "two-stage least squares$")
  count <- function(...) printed(NULL, ~1, NULL, family = "negbin", pooling = "pooled", ...)
  expect_equal(count(baseline = ~t, random = c("between", "baseline"), waning = 9), c(
    "Spread model of cases at lag 3, pooled, random baseline and between, negative binomial",
    "  between: ~1", "  waning: 9", "  baseline: ~t"
  ))
  expect_equal(count(baseline = NULL)[3], "  baseline: none")
})

test_that("the susceptible share and waning have their limits", {
  expect_refusal(spread_model(susceptible = 1.01), "at least 0 and at most 1")
  expect_refusal(spread_model(susceptible = ""), "single string")
  expect_refusal(spread_model(waning = 0.99), "at least 1\\) or Inf")
  expect_refusal(spread_model(controls = ~.), "name each term")
  expect_refusal(spread_model(pairs = data.frame(from = "A")), "to")
})
