test_that("covariates change in their own type, by key and from a date", {
  panel <- as_panel(transform(policy_panel(1), tier = factor(order, labels = c("low", "high"))))
  model <- plain_model(~ tier + order)
  changed <- function(set, from = NULL) {
    changed_scenario(list(panel = panel, model = model), set, from, NULL)
  }
  expect_equal(levels(changed(list(tier = "low"))$panel$tier), c("low", "high"))
  expect_equal(changed(list(tier = "low"))$from, panel$date[10])
  one <- changed(data.frame(region = "R02", order = 5), panel$date[40])$panel
  expect_equal(which(one$order != panel$order), 90:100)
  expect_refusal(changed(list(tier = "none")), "one of low, high")
  expect_refusal(changed(list(ordre = 0)), "tier, order")
  expect_refusal(changed(list(order = 0:1)), "named list")
  expect_refusal(changed(data.frame(date = panel$date[1] - 9, order = 1)), "No row")
  model <- plain_model(~order, controls = ~ lag(cases, 2))
  expect_refusal(changed(list(order = 0)), "lag_distribution")
})

test_that("closing a border averts its imports", {
  pairs <- data.frame(from = "R1", to = "R2", open = 1)
  fits <- fit_spread(
    covariate_panel(2), spread_model(NULL, ~ 0 + open, NULL, pairs = pairs, susceptible = 1)
  )
  result <- summary(undated_counterfactual(fits, list(open = 0), paths = 20), by = "region")
  expect_equal(result$averted[1], 0)
  expect_lt(result$averted[2], 0)
  pairs <- data.frame(from = c("R1", "R2"), to = c("R2", "R1"), open = 1:0)
  model <- spread_model(NULL, ~ 0 + open, NULL, pairs = pairs, susceptible = 1)
  never_open <- fit_spread(covariate_panel(2), model)
  expect_refusal(counterfactual(never_open, list(open = 1)), "between:open could not be estimated")
})

test_that("a change is checked against the panel's regions, dates and types", {
  panel <- as_panel(transform(policy_panel(1, regions = 2), order = order == 1))
  fitted <- list(panel = panel, model = plain_model(~order))
  changed <- function(set, from = NULL) changed_scenario(fitted, set, from, NULL)
  last <- max(panel$date)
  expect_identical(changed(list(order = 0))$panel$order, logical(100))
  expect_equal(changed(list(order = 1), last)$from, last)
  expect_equal(changed(panel[c("region", "date", "order")], last - 3)$from, last - 3)
  expect_equal(changed(data.frame(date = last, order = TRUE))$from, last)
  expect_refusal(changed(list(order = 0), last + 1), "after the last date, 2020-04-20")
  expect_refusal(changed(list(order = 2)), "TRUE or FALSE")
  expect_refusal(changed(list(order = NA)), "TRUE or FALSE")
  expect_refusal(changed(data.frame(region = "R01", order = 0:1)), "repeats R01")
  expect_message(changed(data.frame(region = c("R01", "X"), order = 0)), "not used: X")
})
