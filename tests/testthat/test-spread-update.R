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

test_that("an update keeps a count model's offset and decay, and can drop either term", {
  fit <- fit_spread(run_panel(), plain_model(
    between = ~ decay(km), pairs = run_pairs_table, family = "negbin",
    baseline = ~ t + offset(log(population))
  ))
  direct <- update(fit, baseline = ~ rain + offset(log(population)))
  expect_equal(coef(update(fit, . ~ . - baseline:t + baseline:rain)), coef(direct))
  expect_equal(coef(update(fit, . ~ . - decay)), coef(update(fit, between = ~1)))
  expect_equal(coef(eval(update(fit, evaluate = FALSE))), coef(fit))
})

test_that("an intercept can go, and a region that an update loses is named", {
  expect_named(coef(update(fits$R2, . ~ within - 1)), "within")
  expect_refusal(update(fits$R2, panel = panel[-(61:120), ]), "R2: it is not in the panel")
  expect_refusal(update(fits$R2, panel = panel[-(64:120), ]), "R2: lag 3 leaves 0 usable rows")
  selected <- select_spread(panel, spread_model(controls = ~rain), lags = 2:3)
  expect_equal(update(selected, lag = 5)$R1$lag, 5)
})
