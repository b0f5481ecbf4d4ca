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

test_that("each region has its own best model, and a tie goes to the shorter name", {
  table <- data.frame(
    region = c("B", "B", "A", "A"), model = c("long", "x", "long", "x"), nobs = 100,
    df = c(2, 3, 1, 4), logLik = c(-10, -9, -20, -15), flags = c(NA, "waves", "", "")
  )
  weighed <- weigh_models(table, "AIC")
  expect_equal(paste(weighed$region, weighed$model), c("B x", "B long", "A x", "A long"))
  expect_equal(weighed$delta_AIC, c(0, 0, 0, 4))
  expect_equal(weighed$weight_AIC, c(0.5, 0.5, plogis(2), plogis(-2)))
  expect_equal(as.list(weighed)[ncol(weighed)], list(flags = c("waves", "", "", "")))
  expect_equal(weigh_models(table, "BIC")$model, c("long", "x", "long", "x"))
})

test_that("a single fit, a glm and a flagged curve are listed", {
  expect_equal(ic_table(one$R1)$AIC, AIC(one$R1))
  expect_false("flags" %in% names(ic_table(one$R1)))
  expect_equal(fitted_data(glm(carb ~ wt, poisson, mtcars))$response, mtcars$carb)
  rising <- quietly(fit_diffusion(round(exp(1:25 / 3)), "logistic"))
  expect_equal(ic_table(rising)$flags, "unidentified")
})

test_that("responses must agree in every row, to rounding error", {
  y <- 1000 * mtcars$mpg
  shifted <- function(by) ic_table(a = lm(y ~ 1), b = lm(y + c(by, numeric(31)) ~ 1))
  expect_equal(shifted(1e-5)$nobs, c(32, 32))
  expect_refusal(shifted(0.01), "\"a\" and \"b\" have different responses")
  expect_refusal(ic_table(lm(y ~ 1), lm(y[-1] ~ 1)), "32 and 31 of them")
})
