test_that("fits by region stack their results and subset as a list", {
  fits <- fit_spread(simulate_panel(3, 30, seed = 1))
  expect_equal(coef(fits)["R2", ], coef(fits$R2))
  expect_equal(tidy(fits)$region, rep(names(fits), each = 3))
  expect_equal(glance(fits[c("R3", "R1")])$AIC, c(AIC(fits$R3), AIC(fits$R1)))
  expect_output(print(fits), "Fits for 3 regions")
  expect_equal(summary(fits)$R2$sigma, sigma(fits$R2))
  expect_refusal(fits["R9"], "R9")
})
