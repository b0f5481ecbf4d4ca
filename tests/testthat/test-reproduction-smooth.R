smooth_r <- function(panel, ...) {
  suppressMessages(reproduction_number(panel, ..., method = "smooth"))
}

# Reports with lasting shocks, of a renewal process with the default generation interval.
renewal_panel <- function(number, seed, regions = 1) {
  weights <- lag_distribution(4.7, 2.9, max_lag = 30)$weights
  infections <- rep(200, 30)
  for (r in number) infections <- c(infections, r * sum(weights * rev(tail(infections, 30))))
  means <- matrix(infections[-(1:30)], length(number), regions)
  counts_panel(with_seed(seed, lasting_counts(means)))
}

test_that("steady growth gives the R of the Euler-Lotka equation", {
  numbers <- smooth_r(counts_panel(round(1e5 * exp(0.05 * 1:40))), generation = c(0, 0.5, 0.3, 0.2))
  expected <- 1 / sum(c(0.5, 0.3, 0.2) * exp(-0.05 * 1:3))
  expect_equal(numbers$estimate, rep(expected, 40), tolerance = 1e-3)
  expect_equal(numbers$doubling_time, rep(log(2) / 0.05, 40), tolerance = 0.01)
  expect_equal(numbers$level, numbers$cases, tolerance = 1e-3)
})

test_that("it is closer to a drifting R than the window is, and covers it", {
  truth <- 1 + 0.25 * sin(1:100 / 13)
  scores <- rowMeans(sapply(1:12, function(seed) {
    panel <- renewal_panel(truth, seed)
    smooth <- tail(smooth_r(panel), 80)
    window <- tail(reproduction_number(panel, overdispersion = TRUE), 80)
    known <- tail(truth, 80)
    c(
      smooth = mean((smooth$estimate - known)^2), window = mean((window$estimate - known)^2),
      covered = mean(smooth$conf.low < known & known < smooth$conf.high)
    )
  }))
  expect_lt(sqrt(scores[["smooth"]] / scores[["window"]]), 0.55)
  expect_gt(scores[["covered"]], 0.88)
})

test_that("R, the growth rate and the probability of growth agree", {
  numbers <- smooth_r(renewal_panel(1 + 0.4 * sin(1:100 / 13), 1, 3), level = 0.9)
  expect_identical(numbers$estimate > 1, numbers$growth_rate > 0)
  expect_identical(numbers$estimate > 1, numbers$p_growing > 0.5)
  expect_identical(numbers$conf.low > 1, numbers$p_growing > 0.95)
  expect_identical(numbers$conf.high < 1, numbers$p_growing < 0.05)
  expect_true(any(numbers$conf.low > 1) && any(numbers$conf.high < 1))
})

test_that("it says what will be revised, what was set aside and what is not used", {
  panel <- counts_panel(replace(rep(100, 40), 20, 3000))
  expect_message(
    numbers <- reproduction_number(panel, method = "smooth"),
    "last 14 days are provisional.*1 count looks like a backlog.*2021-01-23"
  )
  expect_identical(which(numbers$provisional), 27:40)
  expect_identical(sum(smooth_r(counts_panel(1:20, period = 7))$provisional), 2L)
  expect_match(autoplot(numbers)$labels$caption, "later counts will revise")
  expect_warning(smooth_r(panel, window = 7, overdispersion = TRUE), "`window` and `overdisp")
})

test_that("there is no R without cases, and a short region is a failure", {
  panel <- counts_panel(cbind(c(numeric(10), 9:1, numeric(61)), 50, 0))
  numbers <- smooth_r(panel)
  expect_identical(which(!is.na(numbers$estimate[numbers$region == "R01"])), 11:60)
  expect_true(all(is.na(numbers$estimate[numbers$region == "R03"])))
  expect_warning(numbers <- smooth_r(panel[-(5:80), ]), "a trend needs 5 counts, not 4")
  expect_identical(failures(numbers)$region, "R01")
})

test_that("rates give the same R in any unit", {
  panel <- renewal_panel(rep(1.1, 60), 2)[c("region", "date", "cases")]
  in_unit <- function(unit) smooth_r(transform(panel, cases = cases * unit))
  expect_equal(in_unit(1e-7)$conf.high, in_unit(pi / 1e3)$conf.high, tolerance = 1e-4)
  expect_equal(in_unit(1e-7)$estimate, smooth_r(panel)$estimate, tolerance = 0.05)
})

test_that("Bolzano's backlog does not move its R", {
  panel <- quietly(read_panel(real_file("dpc", "dati-regioni.tar.xz"), until = "2021-07-31"))
  numbers <- quietly(smooth_r(panel))
  numbers <- subset(numbers, region == "BZ" & abs(date - as.Date("2021-03-22")) < 10)
  expect_true(numbers$set_aside[numbers$date == "2021-03-22"])
  expect_true(all(numbers$estimate > 0.7 & numbers$estimate < 1.05))
})

test_that("days that a correction has emptied are no fall", {
  numbers <- quietly(smooth_r(counts_panel(c(rep(100, 60), -2000, rep(100, 4)))))
  expect_equal(numbers$estimate, rep(1, 65), tolerance = 0.02)
})

test_that("a small region's R is no more certain than that of all regions together", {
  panel <- renewal_panel(1 + 0.25 * sin(1:100 / 13), 1)
  small <- with_seed(1, rbinom(100, panel$cases, 0.2))
  regions <- smooth_r(counts_panel(cbind(small, panel$cases - small)))
  ratios <- regions$std.error[regions$region == "R01"] / smooth_r(panel)$std.error
  expect_gt(min(ratios), 0.95)
})
