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

test_that("sums carry their history, population and label, and paths have limits", {
  panel <- counts_panel(cbind(1:17, 10 * 1:17))
  total <- function(...) forecast_incidence(panel, 1, 0.5, period = "week", by = "Total", ...)
  counts <- total()
  history <- attr(counts, "history")
  expect_equal(history$observed, 11 * c(sum(4:10), sum(11:17)))
  expect_equal(history$date, max(panel$date) - c(7, 0))
  expect_equal(attr(counts, "label"), "New cases in a week")
  expect_equal(counts$predicted, round(counts$predicted))
  expect_equal(total(scale = "rate")$predicted, counts$predicted / 200)
  expect_s3_class(total(paths = 1), "epi_paths")
  for (bad in c(-1, 1.5, 1e8 %/% 14 + 1)) expect_refusal(total(paths = bad), "paths")
  expect_refusal(total(seed = 1.5), "seed")
  expect_equal(forecast_incidence(panel, 1, period = "day"), forecast_incidence(panel, 1))
  panel$side <- ifelse(panel$region == "R01", "north", NA)
  expect_refusal(forecast_incidence(panel, by = "side"), "one value for each region")
})

test_that("a sum says which regions it leaves out", {
  panel <- counts_panel(cbind(rep(5, 50), c(5, rep(NA, 49))))
  warnings <- capture_warnings(frame <- forecast_incidence(panel, 1, by = "Total"))
  expect_match(warnings, "The sums leave out R02", all = FALSE)
  expect_equal(failures(frame)$region, "R02")
})

test_that("paths of simulated days are as recorded", {
  counts <- wave_counts(70, c(50, 1000)) * 1.01
  counts[1:60, 1] <- NA
  forecast <- function(...) quietly(forecast_incidence(counts_panel(counts), ...))$predicted
  many <- forecast(1, paths = 5000)
  expect_figures(list(
    paths = forecast(7, paths = 2), extremes = c(range(many), sd(many)),
    weeks = forecast(3, c(0.1, 0.9), period = "week")
  ))
})
