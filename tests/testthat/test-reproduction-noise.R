test_that("with overdispersion the intervals cover under noise and a weekday pattern", {
  withr::local_seed(1)
  weights <- delay_weights(c(mean = 4.7, sd = 2.9), 1, 1)[2:31]
  y <- matrix(500, 130, 30)
  for (t in 31:130) y[t, ] <- rnbinom(30, 10, mu = drop(weights %*% y[t - 1:30, ]))
  y <- round(y * rep_len(c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5), 130))
  panel <- data.frame(region = c(col(y)), date = as.Date("2020-01-01") + c(row(y)), cases = c(y))
  coverage <- function(...) {
    numbers <- subset(quietly(reproduction_number(panel, ...)), date > "2020-03-01")
    mean(numbers$conf.low < 1 & 1 < numbers$conf.high)
  }
  expect_lt(coverage(), 0.4)
  expect_gt(coverage(overdispersion = TRUE), 0.9)
})

test_that("a steady weekday pattern is found", {
  pattern <- c(1.4, 1.3, 1.1, 1, 1, 0.7, 0.5)
  expect_equal(tail(weekday_shares(rep(1000 * pattern, 12)), 7), pattern, tolerance = 0.04)
})

test_that("a weekday's share comes from the same weekday in the six weeks before", {
  cases <- c(wave_counts(70, 20))
  ratio <- vapply(64:70, function(day) {
    earlier <- day - 7 * 1:6
    level <- vapply(earlier, function(t) mean(cases[t + -3:3]), 1)
    (sum(cases[earlier] / (level + 1)) + 0.5) / (sum(level / (level + 1)) + 0.5)
  }, 1)
  expect_equal(weekday_shares(cases)[70], ratio[7] / mean(ratio))
})

test_that("overdispersed estimates of simulated days are as recorded", {
  counts <- wave_counts(70, c(2, 300, 300))
  counts[1:12, 1] <- 0
  counts[seq(7, 70, 7), 3] <- 0
  estimate <- function(window) {
    panel <- counts_panel(counts)
    numbers <- quietly(reproduction_number(panel, window = window, overdispersion = TRUE))
    rowsum(as.matrix(numbers[3:6]), numbers$region, na.rm = TRUE)
  }
  expect_figures(lapply(c(days_3 = 3, days_7 = 7, days_35 = 35), estimate))
})
