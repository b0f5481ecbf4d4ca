test_that("fits by region stack their results and subset as a list", {
  fits <- fit_spread(simulate_panel(3, 30, seed = 1))
  expect_equal(coef(fits)["R2", ], coef(fits$R2))
  expect_equal(tidy(fits)$region, rep(names(fits), each = 3))
  expect_equal(glance(fits[c("R3", "R1")])$AIC, c(AIC(fits$R3), AIC(fits$R1)))
  expect_output(print(fits), "Fits for 3 regions")
  expect_equal(summary(fits)$R2$sigma, sigma(fits$R2))
  expect_refusal(fits["R9"], "R9")
})

test_that("limits and covariances by region are each fit's own", {
  fits <- fit_spread(simulate_panel(2, 30, seed = 1))
  expect_same(as.matrix(confint(fits)[4:6, c("conf.low", "conf.high")]), confint(fits$R2))
  expect_same(confint(fits, "within", 0.5)$conf.low[1], confint(fits$R1, "within", 0.5)[1])
  expect_equal(vcov(fits)$R1, vcov(fits$R1))
  expect_equal(nrow(augment(fits)), nobs(fits$R1) + nobs(fits$R2))
  expect_refusal(fits[c("R1", "R9")], "no fit for \"R9\"")
  expect_refusal(map_regions(fits[0]), "holds no fits")
})

test_that("printing names the flagged regions and those without a fit", {
  rising <- quietly(fit_diffusion(round(exp(1:25 / 3)), "logistic"))
  fits <- quietly(new_fits(list(A = rising, B = "No rows."), "diffusion_fits"))
  lines <- capture.output(print(fits))
  expect_equal(lines[1], "Fits for 1 region")
  expect_equal(lines[3:4], capture.output(print(rbind(A = coef(rising)), digits = 4)))
  expect_equal(lines[6:7], c("Flagged:", "  unidentified: A"))
  expect_equal(lines[9:10], c("Not fitted:", "  B: No rows."))
  expect_match(lines[length(lines)], "A +NA +NA +NA +bound")
  none <- new_fits(list(A = rising), "diffusion_fits")[0]
  expect_equal(capture.output(print(none)), c("Fits for 0 regions", ""))
})
