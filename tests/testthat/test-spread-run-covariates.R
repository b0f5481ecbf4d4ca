panel <- policy_panel(1, regions = 2)
# R01 sends to R02 with a weight that changes daily. The table is not in the order of its dates.
pairs <- data.frame(from = "R01", to = "R02", date = panel$date[40:1], open = 1 + (40:1 %% 3))
fit <- fit_spread(panel, plain_model(between = ~ 0 + open, pairs = pairs))
b <- coef(fit)

test_that("a forecast carries the last pairs forward, and says so", {
  expect_message(ahead <- forecast(fit, 1), "last date carried forward")
  expect_equal(medians(ahead)[2], sum(b * c(1, panel$cases[100], 2 * panel$cases[50])))
  pairs$date <- pairs$date + 10
  expect_silent(forecast(update(fit, pairs = pairs), 1))
})

test_that("a replay has no pairs past their last date, just as its fit had none", {
  expected <- b[[3]] * c(rev(pairs$open) * panel$cases[1:40], numeric(9))
  expect_equal(spread_sources(fit)$imported[50:98], expected)
  expect_equal(spread_sources(fit, "source")$cases[2], sum(expected))
  late <- counterfactual(fit, list(open = 0), from = panel$date[45], paths = 10)
  expect_equal(late$averted, numeric(12))
  closed <- undated_counterfactual(fit, list(open = 0), from = panel$date[40], paths = 10)
  expect_equal(closed$averted[12:22], c(0, -expected[40] * b[[2]]^(0:9)))
})

test_that("a covariate of transmission is needed one lag earlier, and a control on the day", {
  panel <- covariate_panel(2, 30)
  future <- data.frame(date = max(panel$date) + 1:3, rain = c(0, 0, -1e3))
  term <- ~ I(1 / (rain + 1e3))
  ahead <- function(...) quietly(forecast(fit_spread(panel, plain_model(...)), 3, newdata = future))
  expect_false(anyNA(ahead(within = term)$predicted))
  expect_refusal(ahead(controls = term), "lacks a covariate for R1 on 2020-04-02, R2 on 2020-04-02")
})
