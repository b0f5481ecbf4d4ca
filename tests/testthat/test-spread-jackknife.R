panel <- simulate_panel(8, 50, seed = 1)
panel$order <- (panel$region %in% c("R1", "R2") & panel$date > "2020-03-25") + 0
panel$day <- (panel$region == "R3" & panel$date == "2020-03-20") + 0
fit_with <- function(controls, ..., data = panel) {
  fit_spread(data, spread_model(controls = controls, ...))
}

test_that("the jackknife is sandwich's, and refits any other model without each region", {
  fit <- fit_with(~order, pooling = "pooled")
  skip_if_not_installed("sandwich")
  plain <- stats::lm(cases ~ within + order, fit$model)
  region <- panel$region[fit$rows]
  expected <- sandwich::vcovCL(plain, region, type = "HC3", cadjust = FALSE)
  expect_same(vcov(fit, vcov = "jackknife"), expected, 1e-6)
  for (family in c("gaussian", "negbin")) {
    refit <- function(data) {
      fit_with(~order, pooling = "fixed", date_effects = TRUE, family = family, data = data)
    }
    fit <- refit(panel)
    left_out <- function(x) coef(refit(panel[panel$region != x, ]))[["order"]]
    without <- vapply(unique(region), left_out, 0)
    found <- subset(tidy(fit, vcov = "jackknife"), term == "order")
    expect_equal(found$std.error^2, 7 / 8 * sum((without - found$estimate)^2), tolerance = 1e-5)
    expect_equal(found$p.value, 2 * stats::pt(-abs(found$statistic), 7))
  }
  expect_refusal(vcov(fit_with(~1)$R1, vcov = "jackknife"), "two regions")
  pooled <- fit_with(~1, pooling = "pooled")
  path <- roll_spread(panel, pooled$source$model, min_obs = 46, vcov = "jackknife")
  expect_equal(tail(path$std.error, 2), tidy(pooled, vcov = "jackknife")$std.error)
})

test_that("few treated regions are warned of when clustered, and one is never significant", {
  fit <- fit_with(~ order + day, pooling = "fixed")
  expect_warning(vcov(fit, cluster = TRUE), "order and day")
  expect_warning(vcov(fit_with(~ I(1 - order), pooling = "fixed"), cluster = TRUE), "Only 2")
  expect_silent(vcov(fit_with(~weekend, pooling = "fixed"), cluster = TRUE))
  expect_lt(abs(tidy(fit, vcov = "jackknife")$statistic[3]), sqrt(8 / 7) + 1e-8)
})

test_that("a dummy for one day has no HC3 error, in any fit or window", {
  fits <- list(
    fit_with(~day, pooling = "pooled"), fit_with(~day, pooling = "fixed"),
    fit_with(~day, pooling = "fixed", date_effects = TRUE),
    fit_with(~day, pooling = "pooled", family = "negbin"), stats::lm(cases ~ tests + day, panel)
  )
  for (fit in fits) {
    table <- robust_table(fit, "HC3")
    expect_equal(is.na(table$std.error), table$term == "day")
  }
  third <- panel[panel$region == "R3", ]
  path <- roll_spread(third, spread_model(controls = ~day), 30, vcov = "HC3")
  expect_equal(is.na(path$std.error), path$term == "day")
})

test_that("a multiplier that runs off is flagged, and gives no test or counterfactual", {
  panel$cases[panel$day == 1] <- 0
  expect_warning(
    fit <- fit_with(~day, pooling = "pooled", family = "negbin", data = panel),
    "day has no finite estimate"
  )
  expect_equal(is.na(tidy(fit, vcov = "HAC")$p.value), c(FALSE, FALSE, TRUE))
  expect_refusal(counterfactual(fit, list(day = 0)), "could not be estimated")
})
