case <- fixed_case()
fit <- case$fit
reference <- case$reference
slopes <- case$slopes

test_that("influence measures equal those of dummies, or stop", {
  for (method in list(hatvalues, rstandard, rstudent, cooks.distance)) {
    expect_same(method(fit), method(reference))
  }
  expect_same(dfbetas(fit), dfbetas(reference)[, slopes])
  expect_same(dfbeta(fit), dfbeta(reference)[, slopes])
  expect_error(influence.measures(fit), "qr")
  withr::local_pdf(NULL)
  expect_no_error(plot(fit))
})
