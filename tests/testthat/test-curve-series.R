test_that("a panel cut to later dates counts from zero on the day before", {
  panel <- subset(sird_panel(), region == "A" & date >= as.Date("2020-03-11"))
  values <- augment(fit_diffusion(panel, "logistic")$A)
  expect_equal(values$cum_cases, cumsum(panel$cases))
  expect_equal(values$time, 1:60)
})

test_that("missing days keep their place in time, and are flagged", {
  panel <- subset(sird_panel(), region == "A")
  panel$cum_cases[30:31] <- NA
  expect_warning(fit <- fit_diffusion(panel, "logistic")$A, "does not add up")
  by_hand <- fit_diffusion(panel$cum_cases[-(30:31)], "logistic", time = panel$date[-(30:31)])
  expect_equal(coef(fit), coef(by_hand))
  expect_match(fit$flags[["missing"]], "left out: 2")
  expect_refusal(quietly(fit_diffusion(panel, "dmp_tests")), "gaps")
})

test_that("the first day's tests are the first total, or the mean if that is too large", {
  rows <- take_rows(sird_panel(), 1:70)
  first_tests <- function(rows) {
    usable_covariates(panel_series(rows, 1, "tests"), "tests", NULL)$tests[1]
  }
  expect_equal(first_tests(rows), rows$cum_tests[1])
  rows$cum_tests <- rows$cum_tests + 1e6
  expect_equal(first_tests(rows), mean(rows$tests[-1]))
})

test_that("a series that cannot be fitted is refused with the reason", {
  y <- skewed_wave()
  expect_refusal(fit_diffusion(y[1:6]), "too short")
  expect_refusal(fit_diffusion(numeric()), "too short")
  expect_refusal(fit_diffusion(rep(0, 30)), "all zero")
  expect_refusal(fit_diffusion(rep(5, 30)), "constant")
  expect_refusal(fit_diffusion(rev(y)), "falling")
  expect_refusal(fit_diffusion(diff(y)), "cumsum")
  expect_refusal(fit_diffusion(y * 1e300), "too large")
  expect_refusal(fit_diffusion(replace(y, 7, NA)), "position 7")
  expect_refusal(fit_diffusion(letters), "numeric vector")
  expect_refusal(fit_diffusion(y, time = 60:1), "must be increasing")
  expect_refusal(fit_diffusion(y, time = 1:3), "each of the 60")
  expect_refusal(fit_diffusion(y, "dmp_tests"), "`tests`")
  expect_refusal(fit_diffusion(y, "dmp_tests", tests = rep(1, 60)), "constant")
  expect_refusal(fit_diffusion(y, "dmp_tests", tests = replace(y, 9, NA)), "time 9")
})

test_that("the limits of a usable series are exact", {
  check <- function(y) check_series(list(y = y), 2L, NULL)
  expect_null(check(1:4))
  expect_refusal(check(1:3), "3 observations, where 2 coefficients need 4")
  expect_null(check(c(0, 10, 9, 5.1)))
  expect_refusal(check(c(0, 10, 9, 5)), "falling")
  expect_refusal(check(c(9, 10, 10, 9)), "falling")
  expect_refusal(check(c(-4, -3, -2, -1)), "falling")
  for (last in c(1e30, 1e-30)) expect_null(check(c(0, 0, 0, last)))
  for (last in c(1.1e30, 9e-31)) expect_refusal(check(c(0, 0, 0, last)), "rescale")
  expect_refusal(check(c(0, -2e30, 0, 1)), "rescale")
})

test_that("a panel's series has its baseline, its period and the tests that are known", {
  rows <- data.frame(
    region = "A", date = as.Date("2020-03-02") + c(0, 7, 21), cum_cases = c(10, 14, 20),
    cases = c(3, 4, 6), tests = c(NA, 5, 8), cum_tests = c(8, 13, 21), population = 1:3
  )
  series <- panel_series(rows, 7, "tests")
  expected <- list(y = c(3, 7, 13), time = c(1, 2, 4), region = "A", population = 1, baseline = 7)
  expect_equal(series[names(expected)], expected)
  expect_equal(series$covariates$tests, c(8, 5, 8))
  expect_equal(panel_series(transform(rows, tests = 9), 7, "tests")$covariates$tests, c(9, 9, 9))
  expect_equal(panel_series(transform(rows, cases = NA), 7)$baseline, 0)
  expect_equal(time_to_date(series, 5), as.Date("2020-03-30"))
})
