test_that("a forecast is laid out as a hub wants it", {
  panel <- counts_panel(seasonal_counts(1), period = 7)
  frame <- forecast_incidence(panel, 2, c(0.25, 0.5))
  hub <- as_hub(frame, "wk inc flu hosp", max(panel$date) + 7)
  expect_named(hub, c(
    "reference_date", "target", "horizon", "target_end_date", "location", "output_type",
    "output_type_id", "value"
  ))
  expect_equal(hub$target_end_date, hub$reference_date + 7 * hub$horizon)
  expect_equal(list(unique(hub$horizon), hub$value), list(0:1, frame$predicted))
  expect_equal(unique(as_hub(forecast_incidence(panel, 1, paths = 2), "x")$output_type), "sample")
  expect_equal(names(as_hub(two_origins(), "x"))[1], "model_id")
  expect_refusal(as_hub(frame, "x", max(panel$date) + 1), "whole number of periods")
})

test_that("the reference date is the origin, also of a frame that has lost its period", {
  frame <- small_forecast()
  attr(frame, "period") <- NULL
  hub <- as_hub(frame, "x")
  expect_equal(hub$reference_date, as.Date("2020-03-01") + rep(c(0, 7), each = 6))
  expect_equal(unique(hub$output_type), "quantile")
  expect_equal(hub$output_type_id, frame$quantile_level)
  expect_refusal(as_hub(frame, "x", "2020-03-02"), "whole number of periods")
})

test_that("some rows of a forecast are written as they are in the whole", {
  weeks <- forecast_incidence(counts_panel(seasonal_counts(1), period = 7), 4)
  months <- forecast_incidence(monthly_panel(rep(50, 20)), 4)
  for (frame in list(weeks, months)) {
    whole <- as_hub(frame, "x")
    for (horizons in list(2, c(2, 4))) {
      part <- subset(frame, horizon %in% horizons)
      expect_same(as_hub(part, "x"), whole[whole$horizon %in% horizons, ])
    }
    attr(part, "period") <- NULL
    expect_same(as_hub(part, "x"), whole[whole$horizon %in% horizons, ])
  }
  expect_warning(as_hub(part[part$horizon == 2, ], "x"), "taken to be a day")
  scores <- two_origins()
  expect_equal(nrow(as_hub(subset(scores, horizon == 2), "x")), nrow(as_hub(scores, "x")) / 3)
})

test_that("each origin of a backtest is a round of its own", {
  scores <- two_origins()
  origins <- unique(scores$origin)
  hub <- as_hub(scores, "x", origins + 1)
  expect_equal(unique(hub$reference_date), origins + 1)
  expect_equal(unique(hub$horizon), 0:2)
  expect_refusal(as_hub(scores, "x", origins[1]), "each origin: 2")
  expect_refusal(as_hub(small_forecast(), "x", origins), "each origin: 1")
  twice <- rbind(small_forecast(), small_forecast())
  expect_refusal(as_hub(twice, "x"), "would have two")
})

test_that("a day of publication stands for the last week that it had", {
  panel <- counts_panel(seasonal_counts(1), period = 7)
  last <- sort(unique(panel$date))[40]
  versions <- transform(late_versions(panel, 1), as_of = as_of + 4)
  hub <- as_hub(backtest(panel, "naive", last + 4, 2, versions = versions), "x")
  expect_equal(list(unique(hub$reference_date), unique(hub$horizon)), list(last, 1:2))
})

test_that("peaks and categories are written as a hub wants them", {
  panel <- counts_panel(seasonal_counts(1), period = 7)
  paths <- forecast_incidence(panel, 3, paths = 50)
  hub <- function(...) as_hub(summary(paths, ...), "x", max(panel$date) + 7)
  change <- hub("change", stable = 1, large = 5)
  expect_equal(list(unique(change$output_type), unique(change$horizon)), list("pmf", 0:2))
  expect_same(c(tapply(change$value, change[c("location", "horizon")], sum)), rep(1, 9))
  week <- hub("peak_date")
  expect_equal(unique(week$output_type_id), format(max(panel$date) + 7 * 1:3))
  size <- hub("peak_size", quantiles = "hub")
  expect_equal(unique(size$output_type_id), c(0.01, 0.025, seq(0.05, 0.95, 0.05), 0.975, 0.99))
  all <- rbind(change, week, size)
  expect_equal(is.na(all$horizon), seq_len(nrow(all)) > 45)
  expect_equal(is.na(all$target_end_date), is.na(all$horizon))
  expect_equal(unique(as_hub(summary(paths, "peak_date"), "x")$reference_date), max(panel$date))
})
