test_that("a panel knows rates and shares from counts, by their values or their name", {
  rates <- read_quietly(input_file("rates-advice-counts-rows"))
  expect_equal(c(regions_and_cases(rates), panel_spec(rates)$unit), c(3, 19056.3, "rate"))
  expect_output(print(rates), "Panel of rates in 3 regions")
  data <- simulated_counts()
  expect_equal(panel_unit(transform(epi_panel(data), cases = cases / 1e4)), "share")
  rounded <- read_quietly(stats::setNames(data, c("region", "date", "cases_per_100k")))
  expect_equal(panel_unit(clean_panel(rounded[1:50, ])), "rate")
})

test_that("counts that were shared out are still counts", {
  panel <- quietly(clean_panel(one_region(c(rep(7, 20), -5)), "proportional"))
  expect_equal(unit_of_values(panel$cases), "rate")
  expect_equal(panel_unit(aggregate_regions(panel)), "count")
  expect_false(anyNA(tail(reproduction_number(panel)$conf.low)))
})

test_that("R from rates has no interval, and does not depend on their unit", {
  growing <- function(size) quietly(epi_panel(regions_table(A = size * exp(0.05 * 1:60))))
  expect_warning(small <- reproduction_number(growing(1e-4), c(0, 0.5, 0.5)), "needs counts")
  expect_equal(tail(small$estimate, 1), 1 / mean(exp(-0.05 * 1:2)))
  expect_equal(quietly(reproduction_number(growing(3), c(0, 0.5, 0.5)))$estimate, small$estimate)
  expect_true(all(is.na(c(small$conf.low, small$conf.high, small$std.error))))
  expect_equal(tail(small$cases, 1), sum(1e-4 * exp(0.05 * 54:60)))
})

test_that("whatever else needs counts says so", {
  rates <- simulate_panel(1, 50, population = 3000, seed = 1)
  rates[c("cases", "cum_cases")] <- rates[c("cases", "cum_cases")] / 1.37
  uses <- list(
    case_fatality, aggregate_regions,
    function(x) fit_spread(x, spread_model(family = "negbin")),
    function(x) fit_diffusion(x, "logistic", family = "negbin"),
    function(x) fit_sird(x, family = "negbin"),
    function(x) compare_diffusion(x, "logistic", family = "negbin")
  )
  for (use in uses) expect_signal(use(rates), "needs counts of cases")
  expect_true(all(is.na(quietly(case_fatality(rates))$conf.low)))
})

test_that("one case is the step that values share, or else follows from the smallest", {
  counts <- c(0, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 2333)
  scale <- function(x, ...) unlist(case_scale(x, ...)[c("case", "whole")], use.names = FALSE)
  expect_equal(scale(counts), c(1, TRUE))
  expect_equal(scale(counts * 50), c(50, TRUE))
  expect_equal(scale(c(NA, -1, counts / 7e3)), c(1 / 7e3, TRUE))
  expect_equal(scale(c(50, 100, 150)), c(1, TRUE))
  expect_equal(scale(sqrt(c(0, counts))), c(sqrt(2), FALSE))
  expect_equal(scale(sqrt(counts)), c(sqrt(2) / 100, FALSE))
  expect_equal(scale(sqrt(counts), "count"), c(1, FALSE))
  expect_equal(case_scale(counts / 1e4)$most, 1e4)
})
