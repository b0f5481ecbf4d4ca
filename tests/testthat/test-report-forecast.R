test_that("the outlook is the forecast of the total, and the record its backtest", {
  panel <- growing_panel(c(1.4, 1.4))
  study <- study_of(panel)
  total <- forecast_incidence(panel, 2, 0.5, period = "week", by = "Total")
  expect_equal(study$outlook$total$median, total$predicted)
  expect_says(report_forecast(study), "In 2 weeks, cases are expected to be higher")
  gain <- 1 - summary(backtest(panel, list(forecast = forecast_incidence)))$relative_mae
  expect_says(say_record(study), round(100 * gain), "% smaller than")
})

test_that("the forecasts of simulated days, weeks and months read as recorded", {
  sections <- lapply(c("day", "week", "month"), function(unit) {
    study <- simulated_study(unit)
    c(say_outlook(study), say_record(study), report_forecast(study))
  })
  expect_page(unlist(sections))
})

test_that("the outlook is very likely only if its interval leaves out the last block", {
  outlook <- function(last) {
    study <- list(
      outlook = list(total = data.frame(date = .Date(0:1), low = 10, median = 20, high = 30)),
      levels = list(total = list(now = last)), block = "week", width = 1,
      index = list(period = 7), record = "None."
    )
    sub("In 2 weeks, cases are ", "", page_text(report_forecast(study))[1])
  }
  expect_equal(vapply(c(9, 10, 20, 30, 31), outlook, ""), c(
    "very likely to be higher than in the last week.",
    "expected to be higher than in the last week, but could be lower.",
    rep("expected to be no higher than in the last week, although a rise is possible.", 2),
    "very likely to be lower than in the last week."
  ))
})

test_that("the record says by how much the errors differ from the naive rule's", {
  record <- function(error, naive = 100) {
    scores <- data.frame(
      model = "a", origin = 1, abs_error = error, naive_error = naive, wis = 1, naive_wis = 1,
      covered_50 = TRUE, covered_90 = c(TRUE, FALSE)
    )
    class(scores) <- c("epi_backtest", "data.frame")
    say_record(list(
      record = scores, gain = record_gain(scores), block = "week", unit = "day", shown = 1:2,
      names = 1:3
    ))
  }
  expect_says(record(99), "1 earlier date in the 2 regions with the most cases, the forecasts by")
  expect_says(record(99), "by region and day had errors")
  expect_says(record(99), " 1% smaller than")
  expect_says(record(100), "errors as large as those")
  expect_says(record(150), "50% larger than those of repeating the last week")
  expect_says(record(150), "contained 50% of the counts")
  expect_refusal(record(0, 0), "did not change")
})

test_that("the outlook has fewer paths for many regions, and leaves out silent ones", {
  asked <- function(regions) {
    study <- list(
      unit = "week", width = 1, expected = data.frame(region = seq_len(regions), cases = 1),
      index = list(regions = seq_len(regions), period = 7), end = march(1),
      current = seq_len(regions) > 1
    )
    spy <- function(panel, horizon, period, paths) leave_out(nrow(panel), " by ", paths)
    or_reason(report_outlook(study, spy))
  }
  expect_equal(vapply(c(2, 400, 1200), asked, ""), c("1 by 2000", "399 by 500", "1199 by 200"))
})

test_that("the record of days is that of their last 46 weeks", {
  study <- quietly(study_of(counts_panel(1:330)))
  record <- report_record
  environment(record) <- list2env(list(backtest = list), parent = environment(record))
  expect_equal(record(study)[[1]]$cases, 9:330)
})

test_that("the forecast is reconciled with the trend, after a warning if it has done badly", {
  said <- function(trend, ahead, error = 50) {
    study <- study_of(counts_panel(rep(100, 3), period = 7))
    study$trends <- list(total = list(trend = trend))
    study$outlook <- list(total = data.frame(low = 1, median = c(100, ahead), high = 999))
    study$record <- structure(class = c("epi_backtest", "data.frame"), data.frame(
      model = "a", abs_error = error, naive_error = 100, wis = 1, naive_wis = 1, covered_50 = TRUE,
      covered_90 = TRUE
    ))
    page_text(say_outlook(study))
  }
  expect_match(said(1, 150), "^Expect about .* in the second week ahead [(]1 to 1,000[)].$")
  expect_match(said(1, 105), "expects the rise to level off")
  expect_match(said(-1, 150), "expects the fall to reverse")
  expect_match(said(0, 50), "points to a fall")
  expect_match(said(0, 100, 120), "^On these data the forecast has done worse than repeating")
})
