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
