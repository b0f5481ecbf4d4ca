panel <- simulate_panel(3, 60, seed = 1)
one <- fit_spread(panel)
three <- fit_spread(panel, spread_model(between = ~1))

test_that("named fits get R's criteria, their differences and weights", {
  table <- ic_table(a = one$R1, b = three$R1, c = lm(cases ~ 1, panel[4:60, ]))
  aic <- c(a = AIC(one$R1), b = AIC(three$R1), c = AIC(lm(cases ~ 1, panel[4:60, ])))
  expect_equal(table$model, names(sort(aic)))
  expect_same(table$delta_AIC, sort(aic - min(aic)))
  expect_same(table$weight_AIC, prop.table(exp(-sort(aic - min(aic)) / 2)))
  expect_equal(table$BIC[table$model == "b"], BIC(three$R1))
  expect_setequal(ic_table(one$R1, three$R1)$model, c("one$R1", "three$R1"))
})

test_that("lists of fits are compared region by region", {
  table <- ic_table(list(one = one, three = three))
  expect_equal(table$region, rep(c("R1", "R2", "R3"), each = 2))
  expect_same(tapply(table$weight_BIC, table$region, sum), rep(1, 3))
})

test_that("other rows or responses are refused", {
  expect_refusal(ic_table(one$R1, one$R2), "different rows")
  expect_refusal(ic_table(one$R1, update(one$R1, lag = 4)), "different rows")
  expect_refusal(ic_table(one$R1, update(one$R1, scale = "rate")), "different responses")
  expect_refusal(ic_table(one, one$R1), "cannot share")
  expect_refusal(ic_table(1), "likelihood")
  wave <- simulate_panel(1, 90, seed = 1)
  sird <- quietly(fit_sird(wave))
  expect_refusal(ic_table(sird, fit_diffusion(wave, "logistic")), "compare_diffusion")
})
