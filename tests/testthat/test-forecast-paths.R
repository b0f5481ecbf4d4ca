test_that("the paths of days and regions add up to those of weeks and of the total", {
  panel <- counts_panel(wave_counts())
  panel$side <- ifelse(panel$region == "R02", "south", "north")
  days <- forecast_incidence(panel, 14, paths = 20)
  total <- forecast_incidence(panel, 2, period = "week", by = "Total", paths = 20)
  sums <- tapply(days$predicted, list(days$sample_id, (days$horizon + 6) %/% 7), sum)
  expect_equal(total$predicted, c(sums))
  sides <- forecast_incidence(panel, 14, by = "side", paths = 20)
  expect_equal(sides$predicted[sides$region == "south"], days$predicted[days$region == "R02"])
  expect_equal(unique(total$date), max(panel$date) + c(7, 14))
})

test_that("paths have the forecast's quantiles, and leave the random stream alone", {
  withr::local_seed(1)
  before <- .Random.seed
  panel <- counts_panel(wave_counts(sizes = 1000))
  paths <- forecast_incidence(panel, 3, paths = 5000)
  expect_identical(.Random.seed, before)
  levels <- c(0.1, 0.5, 0.9)
  drawn <- unlist(tapply(paths$predicted, paths$horizon, stats::quantile, levels))
  expect_same(drawn, forecast_incidence(panel, 3, levels)$predicted, 0.02)
})

test_that("a total is as uncertain as its regions' errors are shared", {
  width <- function(shared) {
    counts <- with_seed(1, {
      common <- exp(shared * stats::rnorm(200))
      matrix(stats::rnbinom(200 * 20, 100, mu = 1000 * common), 200)
    })
    panel <- counts_panel(counts)
    spread <- function(...) sum(c(-1, 1) * forecast_incidence(panel, 1, c(0.1, 0.9), ...)$predicted)
    spread(by = "Total") / spread()
  }
  expect_lt(width(0), 0.55)
  expect_gt(width(0.4), 0.8)
})

test_that("a sum that makes no sense is refused", {
  panel <- counts_panel(wave_counts())
  expect_refusal(forecast_incidence(panel, by = "cases"), "one value for each region")
  expect_refusal(forecast_incidence(panel, period = "month"), "period")
})
