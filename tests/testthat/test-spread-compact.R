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
