panel <- covariate_panel()
data <- loop_design(panel)
early <- panel$date < "2020-04-10"
model <- spread_model(between = ~1, controls = ~ weekday + poly(rain, 2) + week)

test_that("a later panel is predicted as lm predicts it, in the order given", {
  fits <- fit_spread(panel[early, ], model)
  own <- data$region == "R3"
  reference <- lm(y ~ within + between + weekday + poly(rain, 2) + week, data[early & own, ])
  expected <- predict(reference, data[own, ], interval = "prediction")
  expect_same(predict(fits$R3, panel, interval = "prediction"), expected)
  expect_same(predict(fits$R3, panel[rev(seq_len(nrow(panel))), ]), rev(expected[, "fit"]))
  stacked <- predict(fits, panel, interval = "prediction")
  expect_named(stacked, c("region", "date", "fit", "lwr", "upr"))
  expect_same(stacked$upr[stacked$region == "R3"], expected[, "upr"])
  expect_same(predict(fits)$fit, unlist(lapply(fits, fitted)))
})

test_that("regressors can be given directly", {
  fit <- fit_spread(panel, spread_model(controls = ~weekday))$R1
  b <- coef(fit)
  expect_same(predict(fit, data.frame(within = 10, weekday = "Sat")), b[1] + 10 * b[2] + b[7])
  expect_same(predict(fit, model.frame(fit)), fitted(fit))
  expect_refusal(predict(fit, data.frame(weekday = "Sat")), "within")
  expect_refusal(predict(fit, panel[panel$region == "R2", ]), "no rows of R1")
})
