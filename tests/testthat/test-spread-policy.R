test_that("an event study equals lm on dummies of the time since the measure", {
  panel <- policy_panel(1)
  fit <- fit_spread(panel, plain_model(controls = ~order, pooling = "fixed", date_effects = TRUE))
  study <- event_study(fit, "order", leads = 2, lags = 3, width = 4, vcov = "classical")
  start <- ave(panel$order, panel$region, FUN = function(x) match(1, x, nomatch = 1000))
  panel$bin <- relevel(factor(pmin(pmax((1:50 - start) %/% 4, -2), 2)), "-1")
  peer <- lm(cases ~ bin + earlier + region + factor(date), panel)
  expect_equal(study$period, c(-8, -4, 0, 4, 8))
  expect_same(as.matrix(study[-2, c("estimate", "std.error")]), coef(summary(peer))[2:5, 1:2])
  expect_equal(study$estimate[2], 0)
  plot <- autoplot(study)
  layers <- drawn_layers(plot)
  expect_same(layers$point[c("x", "y")], study[c("period", "estimate")])
  expect_same(layers$linerange[c("ymin", "ymax")], study[c("conf.low", "conf.high")])
  expect_equal(layers$vline$xintercept, -2)
  expect_equal(plot$labels$x, "Start of the bin, in days since the change")
  expect_equal(plot$labels$y, "Effect of order")
})

test_that("the placebo test finds a real effect, and is calibrated without one", {
  p <- function(seed, cut) {
    model <- plain_model(~order, family = "negbin")
    fit <- quietly(fit_spread(policy_panel(seed, cut, 8, 30), model))
    quietly(placebo_test(fit, "order", replicates = 9, seed = seed))$p.value
  }
  expect_equal(p(1, 0.5), 0.1)
  expect_gt(mean(vapply(1:15, p, 1, 0)), 0.35)
  fit <- fit_spread(transform(policy_panel(1), order = 1:50 > 20), plain_model(~order))
  expect_refusal(placebo_test(fit, "order"), "same course")
  expect_refusal(placebo_test(fit, "cases"), "among order")
})

test_that("by default an event study has weeks from -3 to 3, with clustered 95% intervals", {
  panel <- policy_panel(1, days = 70)
  fit <- fit_spread(panel, plain_model(~order, family = "negbin"))
  study <- event_study(fit, "order")
  start <- ave(panel$order, panel$region, FUN = function(x) match(1, x, nomatch = 1000))
  panel$bin <- relevel(factor(pmin(pmax((1:70 - start) %/% 7, -3), 3)), "-1")
  peer <- tidy(update(fit, within = ~bin, panel = panel), conf.int = TRUE, vcov = "cluster")
  expect_equal(study$period, 7 * -3:3)
  expect_same(study[-3, -1], peer[-(1:2), -1], 1e-6)
  expect_equal(attr(study, "label"), "Effect of order (log of the multiplier)")
  expect_refusal(event_study(fit, "order", leads = 1), "whole number \\(at least 2 and at most 50")
  expect_refusal(event_study(fit, "order", lags = 0), "whole number \\(at least 1 and at most 50")
  expect_refusal(event_study(fit, "order", width = 0), "whole number \\(at least 1\\)")
  expect_refusal(event_study(update(fit, pooling = "none")$R01, "order"), "one fit with")
})

test_that("each placebo is the fit with the courses of the policy swapped", {
  panel <- policy_panel(1, regions = 3)
  for (family in c("gaussian", "negbin")) {
    model <- plain_model(~order, controls = ~ weekend + order, family = family, pooling = "fixed")
    statistic <- function(donors) {
      panel$order <- c(by_date(panel, "order")[, donors])
      table <- quietly(tidy(fit_spread(panel, model), vcov = "cluster"))
      sum(table$statistic[grepl("order", table$term)]^2)
    }
    possible <- vapply(list(1:3, c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), 3:1), statistic, 1)
    test <- placebo_test(fit_spread(panel, model), "order", replicates = 19)
    nearest <- vapply(test$placebos, function(x) which.min(abs(x - possible)), 1L)
    expect_same(test$statistic, possible[1])
    expect_equal(test$placebos, possible[nearest])
    expect_gt(length(unique(nearest)), 3)
    expect_equal(test$p.value, (1 + sum(possible[nearest] >= possible[1])) / 20)
  }
  fit <- fit_spread(panel, model)
  expect_refusal(placebo_test(fit, "order", 8), "at least 9 and at most 1e\\+05")
})

test_that("a policy keeps its last value where it has none, and before any its first", {
  panel <- as_panel(policy_panel(1, regions = 2, days = 5)[-c(1, 8), ])
  panel$order <- c(NA, 2, NA, 3, 5, 6, 7, NA)
  expect_equal(policy_course(panel, "order")$values, rbind(c(2, 2, 2, 2, 3), c(5, 6, 6, 7, 7)))
})

test_that("a policy that follows the counts is warned of", {
  panel <- measure_panel(20, 80, 1)
  counts <- matrix(panel$cases, 80)
  order <- 0 * counts
  for (t in seq(22, 64, by = 14)) order[t + 0:6, rank(-colSums(counts[t - 1:7, ])) <= 4] <- 1
  panel$order <- c(order)
  fit <- fit_spread(panel, spread_model(controls = ~order, pooling = "fixed"))
  expect_warning(event_study(fit, "order"), "policy_effect", class = "epispread_follows_counts")
  expect_warning(placebo_test(fit, "order", 9), "were high|was high")
})

test_that("a measure whose first known value is 1 has no start, in an event study or a placebo", {
  panel <- policy_panel(1)
  start <- ave(panel$order, panel$region, FUN = function(x) match(1, x, nomatch = 1000))
  unknown <- panel$region == "R03" & panel$order == 0
  panel$order[unknown] <- NA
  fit <- quietly(fit_spread(panel, plain_model(controls = ~order, pooling = "fixed")))
  study <- quietly(event_study(fit, "order", leads = 2, lags = 3, width = 4, vcov = "classical"))
  start[panel$region == "R03"] <- -1000
  panel$bin <- relevel(factor(pmin(pmax((1:50 - start) %/% 4, -2), 2)), "-1")
  peer <- lm(cases ~ bin + earlier + region, panel[!unknown, ])
  expect_same(study$estimate[-2], coef(peer)[2:5])

  # R03 has the order throughout, and R12 never. A swap gives each the other's course.
  pair <- panel[panel$region %in% c("R03", "R12"), ]
  model <- plain_model(controls = ~order)
  swapped <- quietly(fit_spread(transform(pair, order = 1 - order), model))
  test <- quietly(placebo_test(quietly(fit_spread(pair, model)), "order", replicates = 9))
  expect_equal(test$placebos, rep(quietly(tidy(swapped, vcov = "cluster"))$statistic[3]^2, 9))
})

test_that("a policy that follows cases per head is warned of, though it does not follow cases", {
  panel <- data.frame(region = rep(1:20, each = 30), date = as.Date("2021-01-01") + 1:30, cases = 9)
  panel$population <- 1e4 * panel$region
  panel$order <- panel$region <= 6 & 1:30 > 20
  expect_warning(warn_if_following(as_panel(panel), "order"), "incidence\\swas\\shigh")
})
