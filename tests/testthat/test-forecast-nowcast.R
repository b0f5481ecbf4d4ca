delays <- c(0.5, 0.3, 0.15, 0.05)

test_that("with large counts and steady delays it is the chain ladder", {
  final <- final_counts(40, c(2e5, 5e5))
  nowcast <- nowcast_incidence(versioned_panel(reported_versions(final, delays)))
  middle <- subset(nowcast, quantile_level == 0.5)
  expect_identical(middle$horizon, rep(-3:0, 2))
  expect_equal(middle$predicted, middle$reported / rev(cumsum(delays)), tolerance = 0.01)
  expect_equal(middle$predicted, c(tail(final, 4)), tolerance = 0.01)
  expect_equal(middle$complete, rep(rev(cumsum(delays)), 2), tolerance = 0.01)
  expect_s3_class(nowcast, c("epi_nowcast", "epi_forecast"))
})

test_that("its intervals cover, for days, weeks and months and for small counts", {
  for (period in c(1, 7, month_days)) {
    final <- final_counts(40, rep(c(8, 60, 900), 33), theta = 15)
    panel <- versioned_panel(reported_versions(final, delays, period))
    limits <- matrix(nowcast_incidence(panel, NULL, c(0.05, 0.25, 0.75, 0.95), 2)$predicted, 4)
    covered <- function(i) mean(limits[i, ] <= tail(final, 2) & tail(final, 2) <= limits[5 - i, ])
    expect_lt(abs(covered(1) - 0.9), 0.06)
    expect_lt(abs(covered(2) - 0.5), 0.09)
  }
})

test_that("sums are those of the paths, and cover the total", {
  final <- final_counts(40, rep(300, 12))
  slowness <- with_seed(2, runif(40, 0.4, 0.6))
  delays <- function(t, region) c(slowness[t], 1 - slowness[t])
  panel <- versioned_panel(reported_versions(final, delays))
  paths <- nowcast_incidence(panel, window = 2, paths = 400)
  totals <- nowcast_incidence(panel, window = 2, paths = 400, by = "Total")
  expect_s3_class(paths, "epi_paths")
  expect_equal(totals$predicted, c(tapply(paths$predicted, paths[c("sample_id", "date")], sum)))
  expect_true(all(paths$predicted >= paths$reported))
  total <- nowcast_incidence(panel, NULL, c(0.025, 0.975), 1, "Total")
  expect_equal(total$reported, rep(sum(panel$cases[panel$date == max(panel$date)]), 2))
  # The regions are slow together, so their errors do not cancel.
  expect_gt(diff(log(total$predicted)), 0.25)
  expect_true(total$predicted[1] < sum(final[40, ]) && sum(final[40, ]) < total$predicted[2])
})

test_that("versions, a triangle and a line list give one nowcast", {
  versions <- reported_versions(final_counts(30, c(3, 20)), delays)
  expected <- nowcast_incidence(versioned_panel(versions))$predicted
  latest <- versions_on(versions[order(versions$as_of), ], max(versions$as_of))
  expect_equal(nowcast_incidence(latest[-3], versions)$predicted, expected)
  added <- ave(versions$cases, versions$region, versions$date, FUN = increments)
  cases <- setNames(versions[rep(seq_along(added), added), 1:3], c("region", "onset", "reported"))
  from_cases <- quietly(epi_panel(cases, date = "onset", cases = NULL, as_of = "reported"))
  expect_equal(nowcast_incidence(from_cases)$predicted, expected, tolerance = 0.02)
  versions$delay <- as.double(versions$as_of - versions$date) / 7
  triangle <- reshape(
    versions[-3],
    direction = "wide", idvar = c("region", "date"), timevar = "delay", sep = "_delay_"
  )
  triangle <- quietly(read_panel(triangle, repeats = "last"))
  expect_equal(nowcast_incidence(triangle)$predicted, expected)
})

test_that("it is drawn with the reports, and written for a hub", {
  nowcast <- nowcast_incidence(versioned_panel(reported_versions(final_counts(30, 90), delays)))
  plot <- autoplot(nowcast, history = 6)
  expect_match(plot$labels$caption, "Points: reported so far")
  points <- ggplot2::layer_data(plot, 3)
  expect_equal(tail(points$y, 4), subset(nowcast, quantile_level == 0.5)$reported)
  hub <- as_hub(nowcast, "wk inc")
  expect_identical(unique(hub$horizon), -3:0)
  expect_identical(unique(hub$reference_date), max(nowcast$date))
})

test_that("the window follows the delays, and older counts are as reported", {
  panel <- versioned_panel(reported_versions(final_counts(40, 9000), rep(1 / 8, 8)))
  expect_identical(range(nowcast_incidence(panel)$horizon), c(-6L, 0L))
  old <- subset(nowcast_incidence(panel, window = 15), horizon <= -10)
  expect_identical(old$predicted, old$reported)
  expect_identical(min(nowcast_incidence(panel, window = 500)$horizon), -39L)
})

test_that("it needs versions, and leaves out a region that has stopped reporting", {
  versions <- reported_versions(final_counts(30, c(50, 80)), delays)
  expect_refusal(nowcast_incidence(versioned_panel(versions), FALSE), "needs the earlier versions")
  stopped <- versioned_panel(subset(versions, region == "R01" | date < "2021-06-01"))
  expect_warning(nowcast <- nowcast_incidence(stopped), "R02: no report in the last 4 weeks")
  expect_identical(unique(nowcast$region), "R01")
})

test_that("a backtest scores it on the data as they stood, against those counts", {
  versions <- reported_versions(final_counts(40, c(500, 900)), delays)
  panel <- versioned_panel(versions)
  origin <- as.Date("2021-08-02")
  models <- list(naive = "naive", now = nowcast_incidence, ahead = forecast_incidence)
  scores <- backtest(panel, models, origin, horizon = 2)
  horizons <- lapply(split(scores$horizon, scores$model), unique)
  expect_identical(horizons, list(ahead = 1:2, naive = -1:2, now = -1:0))
  then <- nowcast_incidence(versioned_panel(subset(versions, as_of <= origin)), NULL, 0.5, 2)
  now <- subset(scores, model == "now")
  expect_equal(now$predicted, then$predicted)
  expect_equal(now$naive_error, abs(now$observed - then$reported))
  expect_lt(summary(now)$relative_mae, 0.2)
  unversioned <- function() quietly(backtest(panel, models, origin, versions = FALSE))
  expect_refusal(unversioned(), "scored on the earlier")
})

test_that("Germany's pneumococcal cases end far above their first reports", {
  panel <- quietly(read_panel(
    real_file("surveillance", "pneumococcus-triangle.csv.gz"),
    where = list(age_group = "00+")
  ))
  origins <- seq(as.Date("2025-01-05"), by = 28, length.out = 10)
  scores <- summary(backtest(panel, list(now = nowcast_incidence), origins, horizon = 1))
  expect_lt(scores$relative_mae, 0.7)
  expect_gt(scores$coverage_90, 0.75)
})
