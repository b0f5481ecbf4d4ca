test_that("default origins wait until most regions report", {
  panel <- counts_panel(wave_counts(70, c(50, 100, 200)))
  panel <- panel[panel$region == "R01" | panel$date > min(panel$date) + 28, ]
  scores <- backtest(panel, horizon = 7)
  expect_gte(min(scores$origin), min(panel$date) + 42)
  expect_equal(nrow(failures(scores)), 0)
})

test_that("with versions a model sees the counts as they stood, and is scored on the final ones", {
  panel <- counts_panel(matrix(100, 30, 2), period = 7)
  last_seen <- function(panel, horizon, ...) {
    data.frame(region = c("R01", "R02"), horizon = 1, predicted = utils::tail(panel$cases, 1))
  }
  scores <- backtest(
    panel, list(last = last_seen), max(panel$date) - 14, 1,
    versions = late_versions(panel, 0.6)
  )
  expect_equal(c(scores$predicted, scores$observed), c(60, 60, 100, 100))
})

test_that("by default there are twelve origins a week apart, after two weeks of reports", {
  chosen <- function(days) {
    panel <- counts_panel(rep(1, days))
    study <- list(published = panel, period = 1, horizon = 3, outcome = "cases")
    as.double(backtest_origins(NULL, study) - as.Date("2021-01-03"))
  }
  expect_equal(chosen(120), 117 - 7 * 11:0)
  expect_equal(chosen(25), c(15, 22))
  expect_equal(chosen(24), 21)
})

test_that("origins run from the first date to the last but one, or over the versions", {
  panel <- counts_panel(rep(100, 20), period = 7)
  study <- list(published = panel, period = 7, horizon = 2, outcome = "cases")
  ends <- range(panel$date) - 0:1
  expect_equal(backtest_origins(rev(ends), study), ends)
  for (bad in list(ends[1] - 1, ends[2] + 1)) {
    expect_refusal(backtest_origins(bad, study), "from 2021-01-04 to 2021-05-16")
  }
  study$versions <- data.frame(date = panel$date, as_of = panel$date + 3)[-1, ]
  expect_equal(backtest_origins(NULL, study), panel$date[7:18] + 3)
  expect_refusal(backtest_origins(panel$date[2], study), "from 2021-01-14 to 2021-05-20")
  expect_equal(last_date_by(panel$date[5] + 2, study), panel$date[4])
  months <- list(published = monthly_panel(1:5), period = month_days)
  march <- as.Date("2015-03-01")
  for (day in 0:1) expect_equal(last_date_by(march + day, months), march)
})

test_that("dates before the versions are kept, and later ones wait for their version", {
  panel <- counts_panel(rep(100, 6), period = 7)
  dates <- panel$date
  versions <- data.frame(region = "R01", date = dates[3:5], cases = 1:3, as_of = dates[4:6])
  study <- list(published = panel, versions = versions, outcome = "cases")
  expect_equal(versioned_rows(panel$date[5], study)$cum_cases, cumsum(c(100, 100, 1, 2)))
})
