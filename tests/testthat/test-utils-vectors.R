test_that("trailing sums are cumulative until the window is full", {
  expect_equal(trailing_sums(1:4, 2), c(1, 3, 5, 7))
  expect_equal(trailing_sums(cbind(1:3, 2), Inf), cbind(c(1, 3, 6), c(2, 4, 6)))
})

test_that("paths become quantiles by horizon", {
  expect_equal(path_quantiles(rbind(0:10, 10:20), c(0.1, 0.5)), rbind(c(1, 5), c(11, 15)))
  expect_equal(path_quantiles(rbind(0:10, 10:20), 0.5), rbind(5, 15))
})

test_that("rows and ranges are those of base R", {
  data <- data.frame(date = as.Date("2020-03-01") + 0:2, x = I(diag(3)), f = factor(1:3))
  expect_same(take_rows(data, c(3, 1)), data[c(3, 1), ])
  with_seed(1, for (n in 1:12) {
    x <- sample(c(rnorm(n), NA, NaN))
    expect_identical(known_range(x), range(x, na.rm = TRUE))
  })
})

test_that("the quantiles of paths are those of quantile()", {
  withr::local_seed(1)
  paths <- rbind(rnorm(31), c(NA, rpois(30, 2)), NA)
  levels <- c(0.025, 0.5, 0.9)
  expect_same(path_quantiles(paths, levels), t(apply(paths, 1, quantile, levels, na.rm = TRUE)))
})
