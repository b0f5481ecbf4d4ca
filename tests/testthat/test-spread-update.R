panel <- covariate_panel()
fits <- fit_spread(panel, spread_model(~mobility, controls = ~ weekend + log(tests)))

test_that("a formula adds and drops terms by the names of their coefficients", {
  updated <- update(fits$R2, . ~ . - weekend - within:mobility + between + area:rain + heat:within)
  direct <- fit_spread(panel, spread_model(~heat, ~1, ~ log(tests) + area:rain))$R2
  expect_same(coef(updated), coef(direct))
  expect_named(coef(update(fits$R2, . ~ 1)), "(Intercept)")
  expect_equal(coef(update(fits$R2, formula(fits$R2))), coef(fits$R2))
})

test_that("arguments of the model, and the panel, can change", {
  later <- panel[panel$date > "2020-03-10", ]
  direct <- fit_spread(later, spread_model(~mobility, controls = ~ weekend + log(tests), lag = 5))
  expect_equal(coef(update(fits, lag = 5, panel = later)), coef(direct))
  expect_named(update(fits[c("R1", "R4")], lag = 5), c("R1", "R4"))
  expect_s3_class(update(fits$R1, pooling = "fixed"), "spread_fixed")
  expect_refusal(update(fits$R1, weights = 1), "weights")
  expect_refusal(update(fits$R1, log(cases) ~ .), "response")
})

test_that("updating a selection selects again, and one selected fit keeps its terms", {
  selected <- select_spread(panel, spread_model(controls = ~ heat + rain), "BIC", lags = 2:3)
  expect_equal(coef(update(selected)), coef(selected))
  expect_named(coef(update(selected$R1)), names(coef(selected$R1)))
})
