test_that("any order of rows gives the same panel", {
  withr::local_seed(1)
  panel <- simulate_panel(days = 10, seed = 1)
  expect_identical(as_panel(panel[sample(nrow(panel)), ]), panel)
  expect_identical(as_panel(panel[order(-xtfrm(panel$region)), ]), panel)
})

test_that("faults that enter after construction are refused by region and date", {
  panel <- simulate_panel(days = 10, seed = 1)
  expect_refusal(as_panel(rbind(panel, panel[12, ])), "R2 on 2020-03-02")
  expect_refusal(as_panel(within(panel, tests[13] <- Inf)), "tests.*R2 on 2020-03-03")
  expect_refusal(as_panel(within(panel, date[5] <- NA)), "Row 5")
  expect_refusal(as_panel(within(panel, cases <- "1")), "numeric")
  expect_refusal(as_panel(panel[0, ]), "no rows")
  expect_refusal(as_panel(panel, needs = "rain"), "rain")
})

test_that("the period is the step that all dates share", {
  expect_equal(panel_index(one_region(1:3, days = c(1, 15, 36)))$period, 7)
  expect_equal(panel_index(one_region(1:3, days = c(1, 8, 9)))$period, 1)
})

test_that("a numeric code names the same region wherever it is given", {
  codes <- c(1e5, 2e5, 3e5)
  named <- simulate_panel(c("100000", "200000", "300000"), 40, seed = 1)
  coded <- transform(named, region = as.double(region))
  pairs <- data.frame(from = codes, to = codes[c(2, 3, 1)], near = 1)
  model <- spread_model(between = ~near, pairs = pairs, pooling = "fixed")
  fit <- expect_silent(fit_spread(coded, model))
  expect_equal(region_effects(fit)$region, unique(named$region))
  expect_equal(predict(fit, coded), predict(fit, named))
  expect_equal(predict(fit_spread(coded), coded), predict(fit_spread(named), named))
  expect_equal(add_covariates(coded, data.frame(region = codes, x = 1:3))$x, rep(1:3, each = 40))
  expect_equal(unique(aggregate_regions(cbind(named, state = 1e5), "state")$region), "100000")
  ones <- function(panel) data.frame(region = codes, horizon = 1, predicted = 1)
  expect_equal(backtest(named, ones, "2020-04-01", 1)$predicted, rep(1, 3))
})
