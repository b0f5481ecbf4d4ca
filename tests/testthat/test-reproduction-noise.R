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
