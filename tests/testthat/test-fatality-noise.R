test_that("the interval with overdispersion covers, and the binomial one does not", {
  cases <- matrix(round(4000 + 3000 * sin(1:150 / 15)), 150, 100)
  panel <- counts_panel(cases, with_seed(1, lasting_counts(0.02 * cases)))
  covered <- function(...) {
    last <- subset(case_fatality(panel, ...), date == max(date))
    mean(last$conf.low < 0.02 & last$conf.high > 0.02)
  }
  expect_lt(covered(), 0.5)
  expect_gt(covered(overdispersion = TRUE), 0.87)
  expect_gt(covered(window = 28, overdispersion = TRUE), 0.87)
})

test_that("binomial deaths keep about the exact interval, and the estimates stay", {
  panel <- counts_panel(rep(500, 200), with_seed(2, rbinom(200, 500, 0.02)))
  exact <- case_fatality(panel, window = 28)
  wide <- case_fatality(panel, window = 28, overdispersion = TRUE)
  expect_identical(wide[1:7], exact[1:7])
  ratios <- (wide$conf.high - wide$conf.low) / (exact$conf.high - exact$conf.low)
  expect_true(all(ratios >= 1 & ratios < 1.2))
})

test_that("a region without deaths keeps the exact interval", {
  panel <- counts_panel(rep(50, 30), numeric(30))
  expect_identical(case_fatality(panel, overdispersion = TRUE), case_fatality(panel))
})
