steady_counts <- function() with_seed(1, matrix(rnbinom(120, 500, mu = 3000), 40))

# Steady weekly counts, of which about half come a week late.
steady_versions <- function() {
  slowness <- with_seed(2, runif(40, 0.4, 0.6))
  reported_versions(steady_counts(), function(t, region) c(slowness[t], 1 - slowness[t]))
}

test_that("a completed panel has the nowcast's medians, its totals and its errors", {
  panel <- versioned_panel(steady_versions())
  expect_message(
    completed <- observed_counts(panel, late = "nowcast"), "are [45].% of the expected"
  )
  nowcast <- nowcast_incidence(panel, NULL, c(0.1, 0.5, 0.9), 1)
  last <- panel$date == max(panel$date)
  expect_equal(completed$cases[last], round(medians(nowcast)))
  expect_equal(completed$cum_cases[last], c(rowsum(completed$cases, panel$region)))
  expect_identical(reported_counts(completed), panel$cases)
  widths <- c(diff(matrix(nowcast$predicted, 3)[-2, ]))
  expect_equal(count_errors(completed)[last], widths / 2.56, tolerance = 0.02)
  expect_identical(c(observed_counts(completed, late = "nowcast")), c(completed))
})

test_that("forecasts start from the nowcast, draw the reports, and are wider for it", {
  versions <- steady_versions()
  versions$deaths <- versions$cases %/% 20
  panel <- versioned_panel(versions)
  ahead <- function(...) quietly(forecast_incidence(..., horizon = 1, quantiles = c(0.1, 0.5, 0.9)))
  expect_lt(max(medians(ahead(panel, versions = FALSE))), 2300)
  with_hindsight <- ahead(counts_panel(steady_counts(), period = 7))
  expect_equal(medians(ahead(panel)), medians(with_hindsight), tolerance = 0.08)
  expect_identical(attr(ahead(panel), "history")$observed, panel$cases)
  known <- quietly(observed_counts(panel, late = "nowcast"))[c("region", "date", "cases")]
  width <- function(forecast) c(diff(matrix(forecast$predicted, 3)[-2, ]))
  expect_true(all(width(ahead(panel)) > width(ahead(known))))
  expect_equal(medians(quietly(forecast_fatality(panel, 1))), rep(150, 3), tolerance = 0.15)
})

test_that("R is no longer a fall, and its interval has the nowcast's uncertainty", {
  panel <- versioned_panel(steady_versions())
  known <- quietly(observed_counts(panel, late = "nowcast"))[c("region", "date", "cases")]
  for (method in c("window", "smooth")) {
    last <- function(...) {
      subset(quietly(reproduction_number(..., method = method)), date == max(date))
    }
    expect_true(all(last(panel)$conf.low < 1 & last(panel)$conf.high > 1))
  }
  errors <- function(panel) quietly(reproduction_number(panel))$std.error[c(39, 78, 117)]
  expect_true(all(errors(panel) > errors(known)))
  steady <- counts_panel(rep(3000, 40), period = 7)
  smooth <- function(error) {
    steady$.error_cases <- c(numeric(39), error)
    tail(quietly(reproduction_number(steady, method = "smooth"))$std.error, 1)
  }
  expect_gt(smooth(600), 1.1 * smooth(0))
  as_reported <- quietly(reproduction_number(panel, versions = FALSE))
  expect_lt(tail(as_reported$conf.high, 1), 0.8)
})

test_that("the report does not call late reports a fall, and says what it expects", {
  panel <- versioned_panel(steady_versions())
  so_far <- big_number(sum(panel$cases[panel$date == max(panel$date)]))
  study <- quietly(study_of(panel))
  expect_says(say_growth(study), " and ", so_far, " reported cases. Reports are still being rev")
  expect_equal(study$trends$total$trend, 0)
  with_hindsight <- quietly(study_of(counts_panel(steady_counts(), period = 7)))$outlook$total
  expect_equal(study$outlook$total$median[1], with_hindsight$median[1], tolerance = 0.08)
  expect_says(say_about(study), big_number(sum(panel$cases)), " reported cases")
  expect_lt(max(study$record$date), max(panel$date))
})

test_that("small revisions of shares hardly widen their forecast", {
  versions <- reported_versions(steady_counts(), c(0.95, 0.05))
  panel <- versioned_panel(transform(versions, cases = cases / 1e6))
  upper <- function(...) quietly(forecast_incidence(panel, 1, 0.975, ...))$predicted
  expect_lt(max(upper() / upper(versions = FALSE)), 1.1)
})
