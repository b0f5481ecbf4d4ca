test_that("a panel cut to later dates counts from zero on the day before", {
  panel <- subset(sird_panel(), region == "A" & date >= as.Date("2020-03-11"))
  values <- augment(fit_diffusion(panel, "logistic")$A)
  expect_equal(values$cum_cases, cumsum(panel$cases))
  expect_equal(values$time, 1:60)
})

test_that("missing days keep their place in time, and are flagged", {
  panel <- subset(sird_panel(), region == "A")
  panel$cum_cases[30:31] <- NA
  fit <- fit_diffusion(panel, "logistic")$A
  by_hand <- fit_diffusion(panel$cum_cases[-(30:31)], "logistic", time = panel$date[-(30:31)])
  expect_equal(coef(fit), coef(by_hand))
  expect_match(fit$flags[["missing"]], "left out: 2")
  expect_refusal(fit_diffusion(panel, "dmp_tests"), "gaps")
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
  expect_refusal(fit_diffusion(y, time = 60:1), "must rise")
  expect_refusal(fit_diffusion(y, time = 1:3), "each of the 60")
  expect_refusal(fit_diffusion(y, "dmp_tests"), "`tests`")
  expect_refusal(fit_diffusion(y, "dmp_tests", tests = rep(1, 60)), "constant")
  expect_refusal(fit_diffusion(y, "dmp_tests", tests = replace(y, 9, NA)), "time 9")
})
