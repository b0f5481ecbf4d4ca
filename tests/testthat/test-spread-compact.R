case <- fixed_case()
panel <- case$panel
data <- case$data
fit <- case$fit
reference <- case$reference

test_that("summaries, tests and predictions equal those of dummies", {
  methods <- list(
    anova, logLik, BIC, residuals, sigma, df.residual, extractAIC, drop1,
    function(x) summary(x)[c("sigma", "r.squared", "adj.r.squared", "fstatistic")],
    function(x) anova(update(x, . ~ . - rain), x)
  )
  for (method in methods) expect_same(method(fit), method(reference))
  expected <- suppressWarnings(predict(reference, data, TRUE, interval = "prediction"))
  expect_same(predict(fit, panel, TRUE, "prediction"), expected)
  expect_output(print(summary(fit)), "Within R-squared")
  expect_refusal(predict(fit, transform(data, region = "X")), "no effect for X")
})

test_that("drop1() refuses a fit that is no lm, and says what to use", {
  panel <- covariate_panel()
  dropped <- function(...) drop1(fit_spread(panel, plain_model(...)))
  expect_refusal(dropped(family = "negbin"), "negative-binomial fit.*ic_table")
  expect_refusal(dropped(date_effects = TRUE), "date effects.*waldtest")
  expect_refusal(dropped(instruments = ~rain), "two-stage fit")
  expect_refusal(dropped(instruments = ~rain, pooling = "fixed"), "two-stage fit")
})
