case <- fixed_case()
data <- case$data
fit <- case$fit
reference <- case$reference
slopes <- case$slopes

test_that("absorbed effects give the estimates of dummies", {
  expect_same_fit(fit, reference, names(coef(fit)))
  expect_true(is.na(coef(fit)[["area"]]))
  own <- summary(update(reference, . ~ . - 1))$coefficients[1:5, 1:2]
  expect_same(as.matrix(region_effects(fit)[-1]), own)
  expect_same(confint(fit, slopes, 0.9), confint(reference, slopes, 0.9))
})

test_that("the model matrix has the slopes first, and dummies that would not fit are refused", {
  x <- model.matrix(fit)
  expect_equal(colnames(x), c(names(coef(fit)), "(Intercept)", paste0("regionR", 2:5)))
  expect_same(x[, colnames(model.matrix(reference))], model.matrix(reference))
  expect_equal(attr(x, "assign"), c(2:6, 0, 1, 1, 1, 1))
  most <- floor(5e7 / nobs(fit)) - 5
  expect_null(check_dummies(fit, most))
  expect_refusal(check_dummies(fit, most + 1), "too many")
  expect_refusal(region_effects(update(fit, pooling = "pooled", date_effects = TRUE)), "fixed")
})
