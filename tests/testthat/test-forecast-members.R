# Today's rows of one member.
today <- function(counts, period = 1, horizon = 14, member = "trend") {
  projection <- projected(counts, period, horizon)
  projection$members[[member]][projection$plan$today, , drop = FALSE]
}

# A plan for a column of daily counts in which there is no growth, all days weigh alike, and the
# weekday pattern is that of the first week.
plain_plan <- function(counts) {
  plan <- forecast_plan(counts, 1, 1)
  plain <- list(
    fastest = 1e-12, level_memory = 1e12, ratio_memory = 1, pattern_memory = 1e6, skew = 0
  )
  plan$constants[names(plain)] <- plain
  plan
}

# The trend under that plan, which is the mean of the reports as it has repaired them.
mean_report <- function(reports) {
  plan <- plain_plan(cbind(reports))
  .Call(C_r_project_trend, plan, list(counts = cbind(reports)))$smooth[plan$today]
}

test_that("what was projected from an earlier origin used no later count", {
  weeks <- seasonal_counts(2.5)
  weeks[c(100, 118), 2] <- c(4000, NA)
  for (horizon in c(4, 26)) {
    whole <- projected(weeks, 7, horizon)
    for (end in c(99, 100, 101)) {
      cut <- projected(weeks[1:end, ], 7, horizon)
      then <- lapply(whole$members, function(x) x[origin_rows(whole$plan, end), ])
      expect_equal(then, lapply(cut$members, function(x) x[cut$plan$today, ]))
    }
  }
  # So did the weights.
  for (period in c(1, 7)) {
    counts <- if (period == 1) wave_counts(84) else weeks[1:50, ]
    whole <- projected(counts, period, 4)
    cut <- projected(counts[1:35, ], period, 4)
    expect_equal(whole$median[origin_rows(whole$plan, 35)[1:4], ], cut$median[cut$plan$today, ])
  }
})

test_that("a steady weekday pattern is continued", {
  week <- c(50, 100, 130, 120, 110, 100, 90) * 10
  expect_equal(c(today(rep(week, 6))), rep(week, 2), tolerance = 0.05)
})

test_that("a region keeps its own reporting days among regions that report daily", {
  counts <- cbind(matrix(100, 42, 5), c(300, 100, 100, 100, 100, 0, 0), c(0, 0, 700, 0, 0, 0, 0))
  expect_equal(today(counts, horizon = 7), counts[1:7, ], tolerance = 0.1)
})

test_that("growth is followed and damped, in daily and weekly counts", {
  for (rate in c(-0.04, 0.04)) {
    change <- log(today(1000 * exp(rate * (-41:0))) / 1000) / rate
    expect_true(change[7] > 0 && change[14] > change[7] && change[14] < 14)
    expect_lt(change[14] - change[7], 7)
    weekly <- today(7000 * exp(7 * rate * (-5:0)), 7, 1)
    expect_equal(c(weekly), 7000 * exp(7 * rate), tolerance = 0.15)
  }
})

test_that("one backlog or missed report barely moves the daily trend", {
  steady <- matrix(100, 42, 4)
  for (last in c(0, 5000)) {
    expect_equal(mean(today(replace(steady, 42, last))[, 1]), 100, tolerance = 0.3)
  }
})

test_that("a small region borrows the growth of the others", {
  rising <- outer(exp(0.05 * (-41:0)), c(500, 800, 1000))
  expect_gt(today(cbind(rep(2, 42), rising))[14, 1], 1.3 * today(rep(2, 42))[14])
})

test_that("the naive rule takes an unknown count from the cycle before, else from the mean", {
  naive <- function(x, period, horizon) {
    plan <- forecast_plan(cbind(x), period, horizon)
    naive_projection(cbind(x), plan)$median[plan$today]
  }
  expect_equal(naive(c(1, 2, 6, NA), 7, 2), c(6, 6))
  expect_equal(naive(c(NA, 2:8, NA, 10:14) + 0, 1, 3), c(8, 2, 10))
  expect_equal(naive(c(NA, NA, NA, NA, 1, 2, 6), 1, 7), c(3, 3, 3, 3, 1, 2, 6))
})

test_that("a jump is trimmed until the next report confirms or refutes it", {
  trimmed <- function(...) projected(c(rep(798, 3), ...), 7, 1)$series
  variance <- with(tuning, period_noise * (1 + noise_memory^2) / 2 + 2 / 800)
  limit <- 800 * exp(2 * sqrt(variance)) - 2
  expect_equal(trimmed(6000)$counts[4], limit)
  expect_equal(trimmed(6000)$jump[4], log(6002 / (limit + 2)))
  expect_equal(trimmed(6000, 6100)$counts[4:5], c(6000, 6100))
  expect_equal(trimmed(6000, 790)$counts[4:5], c(798, 790))
  expect_equal(trimmed(6000, 790)$latest[4], limit)
  # What most regions do at once is no error.
  doubled <- outer(c(1, 1, 1, 2), rep(800, 20))
  expect_equal(projected(doubled, 7, 1)$series$counts, doubled)
})

test_that("no single report carries a weekly forecast far", {
  forecast <- function(...) {
    medians(forecast_incidence(counts_panel(cbind(c(...), 500, 300), period = 7), 4))[1:4]
  }
  expect_message(wrong <- forecast(868, 6124), "far from those before it in R01")
  expect_lt(max(wrong), 2.5 * 868)
  expect_equal(forecast(rep(800, 20), 6124, 800), rep(800, 4), tolerance = 0.1)
  expect_equal(forecast(rep(800, 20), 6124, 6124)[1], 6124, tolerance = 0.2)
})

test_that("a season's rise and peak are foreseen, in both hemispheres at once", {
  counts <- seasonal_counts(6, c(2000, 2000, 500, 500), shift = c(0, 0.5))
  errors <- vapply(seq(262, 306, 4), function(end) {
    guesses <- lapply(c(regression = "regression", season = "season"), function(member) {
      today(counts[1:end, ], 7, 4, member)[4, ]
    })
    later <- log(counts[end + 4, ] + 1)
    vapply(c(guesses, naive = list(counts[end, ])), function(x) mean(abs(log(x + 1) - later)), 1)
  }, numeric(3))
  means <- rowMeans(errors)
  expect_lt(max(means[c("regression", "season")]), 0.55 * means[["naive"]])
})

test_that("without a prior or a ridge, the regression of one series is weighted least squares", {
  counts <- with_seed(1, cbind(1e4 * exp(cumsum(stats::rnorm(45, sd = 0.1)))))
  plan <- forecast_plan(counts, 7, 1)
  plan$constants[c("ridge", "rough", "large_change")] <- list(0, 100, 1e6)
  series <- list(counts = counts, latest = counts, noise = counts)
  found <- .Call(C_r_project_regression, plan, series, NULL)$regression[plan$today]

  root <- c(counts + 1)^0.25
  time <- seq_along(root)
  back <- function(k) root[pmax(time - k, 1)]
  scale <- pmax(cummax((root + back(1) + back(2)) / 3), root)
  tried <- pmin(2 * time / plan$year, 1)
  level <- tried * (root - cumsum(root) / time) / scale
  last <- (root - back(1)) / scale
  growth <- (2 * last + (back(1) - back(2)) / scale) / 3
  # The reliability of the last change is about a half, and rises as the first roughness fades.
  reliability <- 1 / (1 + sqrt(tuning$noise_memory)^pmax(time - 2, 0))
  terms <- data.frame(
    last,
    clear = last * reliability, earlier = (back(2) - back(4)) / scale / 2, level,
    high = tried * pmax(root / scale - tuning$high_level, 0), rise = pmax(growth, 0),
    rise_by_level = pmax(growth, 0) * level, fall_by_level = pmin(growth, 0) * level
  )
  change <- (c(root[-1], NA) - root) / scale
  weights <- sqrt(root / scale) * reliability
  fit <- lm(change ~ 0 + ., terms, subset = time > 2, weights = weights)
  expect_same(found, (root[45] + predict(fit, terms[45, ]) * scale[45])^4 - 1, 1e-4)
})

test_that("a short or monthly history still gives a forecast near its level", {
  for (period in c(7, 28)) {
    for (n in c(3, 10, 30)) {
      counts <- with_seed(n, matrix(stats::rpois(2 * n, 400), n))
      frame <- quietly(forecast_incidence(counts_panel(counts, period = period), 2))
      expect_lt(max(abs(log(medians(frame) / 400))), 0.25)
    }
  }
})

test_that("a step takes the prior that is nearest in ratio, of weeks or of months", {
  priors <- function(period) regression_priors(forecast_plan(matrix(1), period, 20))
  horizons <- as.double(colnames(priors(27)))
  expect_equal(horizons[c(1, 4, 5, 7, 10, 11, 18, 19)], c(1, 4, 6, 8, 8, 13, 13, 26))
  expect_identical(priors(28)[, 2], forecast_prior$months[, "2"])
})

test_that("only weeks to quarters learn from their history, and the season takes a year", {
  members <- function(period) names(projected(matrix(5, 3), period, 1)$members)
  periods <- c(1, 6, 7, 3 * month_days, 4 * month_days)
  expect_equal(lengths(lapply(periods, members)), c(1, 1, 3, 3, 1))
  season <- function(years) anyNA(today(seasonal_counts(years), 7, 2, "season"))
  expect_equal(c(season(0.9), season(1.2)), c(TRUE, FALSE))
})

test_that("weights start from the prior, and fall with a power of the errors seen so far", {
  counts <- matrix(99, 12)
  plan <- forecast_plan(counts, 7, 1)
  plan$constants[c("member_power", "error_memory")] <- list(5, 1)
  members <- lapply(c(120, 143, NaN), matrix, sum(plan$steps))
  joined <- .Call(C_r_join_members, plan, counts, members, c(1, 3, 1))
  expect_equal(joined$weights[1, ], c(1, 3, 0) / 4)
  expect_equal(joined$median[1], (sqrt(11) / 4 + 3 * sqrt(12) / 4)^4 - 1)
  # The errors of the square roots are 1 and 2. The 27 that were seen are 9 origins of 3 steps.
  weights <- c(1, 3 * 2^(-5 * 9 / (9 + 2)), 0)
  expect_equal(joined$weights[plan$today, ], weights / sum(weights))
})

test_that("an added member gets the slope of the errors on its difference", {
  withr::local_seed(1)
  plan <- forecast_plan(matrix(1, 12), 7, 1)
  plan$constants$error_memory <- 1
  target <- rep(plan$end, plan$steps) + sequence(plan$steps)
  truth <- 20 + stats::rnorm(13)
  member <- 20 + 1.5 * (truth[target] - 20) + stats::rnorm(length(target), sd = 0.3)
  added <- .Call(
    C_r_add_member, plan, cbind(truth[1:12]^2 - 1), cbind(399 + 0 * member), cbind(member^2 - 1), 0
  )
  scored <- rep(plan$end, plan$steps) %in% 2:11
  slope <- coef(lm(I(truth[target] - 20) ~ 0 + I(member - 20), subset = scored))[[1]]
  weight <- (slope - 0.1) / 0.9 * 9 / (9 + 2)
  expect_equal(added$weights[plan$today], weight)
  roots <- sqrt(c(20, member[plan$today]))
  expect_equal(added$median[plan$today], sum(c(1 - weight, weight) * roots)^4 - 1)
})

test_that("a follower is its driver, delayed, times their ratio", {
  cases <- cbind(rep(c(1000, 3000), c(65, 5)))
  deaths <- cbind(rep(c(0, 50), c(10, 60)))
  plan <- forecast_plan(deaths, 1, 12)
  plan$constants$skew <- 0
  coming <- matrix(8000, sum(plan$steps))
  driver <- list(counts = cases, projection = coming, delay = c(numeric(10), 1))
  follower <- .Call(C_r_project_ratio, plan, list(counts = deaths), driver)[plan$today]
  expect_equal(follower, rep(c(50, 150, 400), c(5, 5, 2)), tolerance = 1e-3)
})

test_that("zeros that await their report count neither in the level nor in a follower's ratio", {
  counts <- cbind(rep(c(100, 130, 0), c(32, 7, 3)))
  plan <- plain_plan(counts)
  reported_mean <- (32 * 100 + 7 * 130) / 39
  expect_equal(mean_report(counts), reported_mean, tolerance = 1e-6)

  # Cases are 1,000 a day while deaths are reported, and 9,000 afterwards.
  cases <- cbind(rep(c(1000, 9000), c(39, 3)))
  driver <- list(counts = cases, projection = matrix(9000, sum(plan$steps)), delay = 1)
  follower <- .Call(C_r_project_ratio, plan, list(counts = counts), driver)
  expect_equal(follower[plan$today[1]], 9 * reported_mean, tolerance = 1e-6)
})

test_that("a late batch is shared out over its days, whether they were zeros or unknown", {
  level <- function(last) mean_report(c(rep(100, 38), last))
  expect_equal(level(c(0, 0, 0, 480)), (3800 + 480) / 42, tolerance = 1e-6)
  expect_equal(level(c(NA, NA, NA, 480)), (3800 + 480) / 42, tolerance = 1e-6)
  # A report of about one day's cases says nothing about the unknown days before it.
  expect_equal(level(c(NA, NA, NA, 120)), (3800 + 120) / 39, tolerance = 1e-6)
})

test_that("a short report is raised to two thirds of what its week suggests, less a margin", {
  expect_equal(mean_report(c(rep(100, 41), 20)), (4100 + 100 / 1.5 - 2) / 42, tolerance = 1e-6)
})

test_that("the season closes half of the gap to the earlier years", {
  # On the scale of fourth roots, three years at 10 are followed by 20 weeks at 8.
  counts <- rep(c(10, 8), c(157, 20))^4 - 1
  expect_equal(c(today(counts, 7, 1, "season")), 9^4 - 1, tolerance = 1e-6)
})
