case <- fixed_case()
fit <- case$fit
reference <- case$reference
slopes <- case$slopes

test_that("robust covariances and lmtest count the region effects", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("lmtest")
  clustered <- function(x) sandwich::vcovCL(x, cluster = ~region, type = "HC1")
  methods <- list(sandwich::vcovHC, function(x) sandwich::vcovHC(x, "HC1"), sandwich::NeweyWest)
  for (method in c(methods, clustered)) {
    expect_same(method(fit)[slopes, slopes] / method(reference)[slopes, slopes], matrix(1, 4, 4))
  }
  expect_same(vcov(fit, FALSE, cluster = TRUE), clustered(reference)[slopes, slopes])
  expect_same(
    lmtest::coeftest(fit, clustered)[slopes, ], lmtest::coeftest(reference, clustered)[slopes, ]
  )
  expect_same(lmtest::bptest(fit)$statistic, lmtest::bptest(reference)$statistic)
  expect_refusal(sandwich::vcovBS(fit), "vcovCL")
})
