test_that("the averted cases of least squares follow the recursion, with depletion and imports", {
  panel <- transform(policy_panel(1, regions = 4), population = 3e4)
  fit <- fit_spread(panel, plain_model(~order, ~1, susceptible = NULL))
  b <- coef(fit)
  y <- matrix(panel$cases, 50)
  order <- matrix(panel$order, 50)
  mean_at <- function(y, order, t) {
    share <- 1 - colSums(y[seq_len(t - 1), , drop = FALSE]) / 3e4
    b[1] + share * ((b[2] + b[3] * order) * y[t - 1, ] + b[4] * (sum(y[t - 1, ]) - y[t - 1, ]))
  }
  other <- y
  for (t in 10:50) other[t, ] <- y[t, ] + mean_at(other, 0, t) - mean_at(y, order[t - 1, ], t)
  result <- undated_counterfactual(fit, list(order = 0))
  expect_equal(result$counterfactual, c(other[10:50, ]))
  expect_equal(summary(result)$averted, sum(other - y))
  expect_equal(summary(result, by = "region")$averted, colSums(other - y))
  expect_equal(summary(result[result$region == "R02", ])$averted, sum(other[, 2] - y[, 2]))
  expect_refusal(summary(result[1:5, ]), "all rows")
  expect_refusal(summary(result[result$region == "R02", ], by = "date"), "all rows of the result")
  expect_equal(summary(result, by = "date")$counterfactual, rowSums(other)[10:50])
})

test_that("changing nothing averts nothing", {
  panel <- policy_panel(1)
  for (family in c("gaussian", "negbin")) {
    fits <- fit_spread(
      panel, plain_model(~order, family = family, pooling = "fixed", date_effects = TRUE)
    )
    result <- counterfactual(fits, panel[c("region", "date", "order")], paths = 20)
    expect_equal(max(abs(unlist(result[c("averted", "conf.low", "conf.high")]))), 0)
  }
})

test_that("averted cases are unbiased, and their intervals cover", {
  total <- function(seed, cut) sum(policy_panel(seed, cut)$cases)
  truth <- mean(vapply(1:300, total, 1, 0)) - mean(vapply(1:300, total, 1, 0.2))
  runs <- do.call(rbind, lapply(1:60, function(seed) {
    fit <- fit_spread(policy_panel(seed), plain_model(~order, family = "negbin"))
    summary(undated_counterfactual(fit, list(order = 0), paths = 100))
  }))
  expect_equal(mean(runs$averted), truth, tolerance = 0.05)
  expect_gte(mean(runs$conf.low <= truth & truth <= runs$conf.high), 0.9)
})

test_that("a gap is refused", {
  fit <- quietly(fit_spread(policy_panel(1)[-30, ], plain_model(~order)))
  expect_refusal(counterfactual(fit, list(order = 0)), "R01 on 2020-03-31")
})

test_that("the interval of one changed count is that of its coefficient", {
  panel <- policy_panel(1, regions = 6, theta = 200)
  fit <- fit_spread(panel, plain_model(controls = ~order))
  b <- coef(fit)[["order"]]
  last <- data.frame(region = "R06", date = max(panel$date), order = 3)
  for (level in c(0.95, 0.5)) {
    arguments <- list(fit, last, vcov = "classical", paths = 40000)
    result <- do.call(undated_counterfactual, c(arguments, if (level != 0.95) list(level = level)))
    half <- qnorm((1 + level) / 2) * sqrt(9 * vcov(fit)[3, 3])
    total <- summary(result)
    expect_equal(total$averted, 3 * b)
    expect_equal(c(total$conf.low, total$conf.high) - 3 * b, c(-half, half), tolerance = 0.02)
    expect_same(result[6, c("conf.low", "conf.high")], total[c("conf.low", "conf.high")])
  }
})

test_that("in a count model the change thins a count, or adds cases at its frailty", {
  panel <- policy_panel(1, regions = 6, theta = 5)
  fit <- fit_spread(panel, plain_model(controls = ~order, family = "negbin"))
  y <- panel$cases[300]
  before <- tail(fitted(fit), 1)[[1]]
  for (factor in c(0.5, 3)) {
    order <- panel$order[300] + log(factor) / coef(fit)[["order"]]
    last <- data.frame(region = "R06", date = max(panel$date), order = order)
    total <- summary(undated_counterfactual(fit, last, vcov = 0 * vcov(fit), paths = 40000))
    added <- (factor - 1) * before * (fit$theta + y) / (fit$theta + before)
    expected <- if (factor < 1) {
      qbinom(c(0.025, 0.975), y, factor) - y
    } else {
      qnbinom(c(0.025, 0.975), fit$theta + y, mu = added)
    }
    expect_equal(c(total$conf.low, total$conf.high), expected, tolerance = 0.03)
  }
})

test_that("a row that the fit left out keeps pace with the counts before it", {
  panel <- policy_panel(1, regions = 2)
  panel$order[29] <- NA
  fit <- quietly(fit_spread(panel, plain_model(~order)))
  set <- list(order = 0)
  expect_message(result <- undated_counterfactual(fit, set, paths = 10), "1 row: R01 on 2020-03-31")
  ratio <- with(result, counterfactual / observed)[result$region == "R01"]
  expect_equal(ratio[21], ratio[20])
  expect_gt(ratio[21], 1.2)
})

test_that("a change that leaves a term without a value is refused", {
  fit <- fit_spread(policy_panel(1, regions = 2), plain_model(controls = ~ log(order + 1)))
  set <- data.frame(region = "R02", date = as.Date("2020-04-01"), order = -1)
  expect_refusal(counterfactual(fit, set), "without a value for R02 on 2020-04-01")
})

test_that("the plot has both courses and the interval, in all or by region", {
  fit <- fit_spread(policy_panel(1, regions = 3), plain_model(~order, family = "negbin"))
  result <- undated_counterfactual(fit, list(order = 0), paths = 50, level = 0.8)
  expect_drawn <- function(plot, rows, total) {
    layers <- drawn_layers(plot)
    expect_equal(layers$line$y, rows$counterfactual)
    expect_equal(layers$line.1$y, rows$observed)
    expect_same(layers$ribbon[c("ymin", "ymax")], rows$observed + rows[c("conf.low", "conf.high")])
    numbers <- lapply(unname(total[c("averted", "conf.low", "conf.high")]), big_number)
    expected <- do.call(sprintf, c("Cases averted: %s (80%% interval %s to %s)", numbers))
    expect_equal(plot$labels$subtitle, expected)
  }
  expect_drawn(autoplot(result), summary(result, by = "date"), summary(result))
  first <- result[result$region == "R01", ]
  expect_drawn(autoplot(result, regions = "R01"), first, summary(first))
  expect_drawn(autoplot(first), first, summary(first))
})

test_that("an effect that was not estimated is refused, and doubtful runs are warned of", {
  panel <- simulate_panel(6, 60, seed = 1)
  panel$lockdown <- (panel$date > "2020-03-20") + 0
  for (family in c("gaussian", "negbin")) {
    model <- spread_model(controls = ~lockdown, pooling = "fixed", family = family)
    undated <- fit_spread(panel, model)
    fit <- update(undated, date_effects = TRUE)
    expect_refusal(counterfactual(fit, list(lockdown = 0)), "lockdown could not be estimated")
    within <- update(fit, controls = NULL, within = ~lockdown)
    expect_refusal(counterfactual(within, list(lockdown = 0)), "could not be estimated")
    expect_warning(counterfactual(undated, list(lockdown = 0), paths = 10), "no date effects")
  }
  effect <- policy_effect(measure_panel(multiplier = 0.5), "order", fakes = 0)
  expect_warning(counterfactual(effect, list(order = -1), paths = 10), "far above the observed")
})

test_that("the interval shrinks with the change", {
  panel <- simulate_panel(6, 60, seed = 1)
  panel$rain <- sin(seq_len(360))
  nudged <- data.frame(panel[c("region", "date")], rain = panel$rain + 1e-6)
  for (family in c("gaussian", "negbin")) {
    fit <- fit_spread(panel, spread_model(~rain, pooling = "pooled", family = family))
    total <- summary(quietly(counterfactual(fit, nudged)))
    expect_lt(max(abs(c(total$conf.low, total$conf.high))), 1)
  }
})

test_that("an interval that reaches beyond the population is warned of", {
  panel <- measure_panel(multiplier = 0.8)
  averted <- function(population) {
    panel$population <- population
    effect <- policy_effect(panel, "order", fakes = 0)
    summary(counterfactual(effect, list(order = 0)))
  }
  total <- expect_silent(averted(1e9))
  people_needed <- (total$observed + total$conf.high) / length(unique(panel$region))
  expect_silent(averted(1.01 * people_needed))
  expect_warning(averted(0.99 * people_needed), "more than the population")
})
