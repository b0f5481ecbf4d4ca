# Four paths of three weeks for one region of two million people, after weeks of 130 and 100 cases.
four_paths <- function(scale = "count") {
  panel <- transform(counts_panel(c(130, 100), period = 7), population = 2e6)
  paths <- forecast_incidence(panel, 3, scale = scale, paths = 4)
  counts <- rbind(c(100, 109, 110, 60), c(150, 120, 90, 50), c(150, 200, 80, 0))
  paths$predicted <- c(t(counts)) / if (scale == "rate") 20 else 1
  paths
}

test_that("a peak is each path's highest value, among the observed ones if asked", {
  paths <- four_paths()
  size <- function(...) summary(paths, "peak_size", quantiles = 1:4 / 4 - 0.1, ...)$predicted
  expect_equal(size(), c(60, 110, 150, 200))
  expect_equal(size(since = "2021-01-11"), c(100, 110, 150, 200))
  expect_equal(size(since = "2020-10-01"), c(130, 130, 150, 200))
  dates <- summary(paths, "peak_date", since = "2021-01-04")
  expect_equal(dates$category, format(as.Date("2021-01-04") + 7 * 0:4))
  expect_equal(dates$probability, c(2, 0, 0, 0.5, 1.5) / 4)
  reversed <- paths[rev(seq_len(nrow(paths))), ]
  expect_equal(summary(reversed, "peak_date"), summary(paths, "peak_date"))
})

test_that("a change is stable, large or in between, by limits for each horizon", {
  change <- summary(four_paths(), "change", stable = c(10, 15, 0), large = c(40, 50, 100))
  expect_equal(change$category[1:5], change_categories)
  expect_equal(4 * change$probability, c(1, 0, 2, 1, 0, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1))
  rates <- summary(four_paths("rate"), "change", stable = 0.1, large = 2, stable_cases = 10)
  expect_equal(4 * rates$probability[1:5], c(1, 0, 2, 1, 0))
  later <- summary(subset(four_paths(), horizon == 2), "change", stable = 15, large = 50)
  expect_same(later, change[6:10, ])
})

test_that("a change starts from the nowcast of an incomplete week", {
  panel <- counts_panel(with_seed(1, stats::rpois(30, 1000)), period = 7)
  versions <- late_versions(panel, 0.5)
  panel$cases[30] <- 500
  paths <- quietly(forecast_incidence(panel, 1, paths = 200, versions = versions))
  expect_gt(summary(paths, "change", stable = 200, large = 400)$probability[3], 0.9)
})

test_that("what cannot be summarised is refused, and an unused argument is answered", {
  paths <- four_paths()
  expect_s3_class(summary(paths), "table")
  expect_warning(summary(paths, "peak_date", stable = 1), "`stable` is not used")
  expect_refusal(summary(paths, "change", stable = 1:2, large = 5), "each of the 3 horizons")
  expect_refusal(summary(paths, "change", stable = 6, large = 5), "the larger")
  expect_refusal(summary(paths, "change"), "stable")
  expect_refusal(summary(paths, "peak_size", since = "2030-01-01"), "at most 2021-02-01")
  expect_refusal(summary(paths[-1, ], "peak_size"), "the same dates")
  expect_refusal(summary(structure(paths, history = NULL), "peak_size"), "as a forecast returned")
  renamed <- replace(paths, "region", "US")
  expect_refusal(summary(renamed, "peak_size", since = "2021-01-04"), "before you rename")
  expect_refusal(summary(paths[-(1:4), ], "peak_date", since = "2021-01-04"), "every date after")
  unscaled <- structure(paths, case = NULL)
  expect_refusal(summary(unscaled, "change", stable = 1, large = 2, stable_cases = 5), "again")
  silent <- quietly(forecast_incidence(counts_panel(cbind(5:9, c(5:8, NA))), 1, paths = 2))
  expect_warning(summary(silent, "change", stable = 1, large = 2), "Left out R02")
})
