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

test_that("frames are stacked by name, and keep matrix columns", {
  stacked <- stack_frames(list(p = list(a = 1, b = 2), q = list(b = 3)), "id")
  expect_equal(stacked, data.frame(id = c("p", "q"), a = c(1, NA), b = c(2, 3)))
  expect_equal(dim(new_frame(list())), c(0, 0))
  expect_equal(dim(new_frame(list(a = 1:3))), c(3, 1))
  expect_equal(take_rows(list(x = diag(2)), 2)$x, cbind(0, 1))
})

test_that("a constant has no correlation, and nothing has an empty range", {
  expect_equal(safe_correlation(c(0, 0.1, 0.2), c(0, 0.2, 0.1)), 0.5)
  expect_identical(safe_correlation(c(1, 1), 1:2), NA_real_)
  expect_identical(safe_correlation(1:2, c(1, 1)), NA_real_)
  expect_equal(known_range(NA_real_), c(Inf, -Inf))
  expect_equal(increments(c(2, 5, 4)), c(2, 3, -1))
})

test_that("quantiles hold at the ends, for infinite values and on two threads", {
  expect_equal(path_quantiles(rbind(c(3, 1, 2)), c(-1, 0, 1, 2)), rbind(c(1, 1, 3, 3)))
  expect_equal(path_quantiles(rbind(c(1, Inf, Inf), c(NA, 4, NA)), 0.5), rbind(Inf, 4))
  withr::local_options(epispread.threads = 2)
  paths <- with_seed(1, matrix(rnorm(2e4), 200))
  expect_equal(c(path_quantiles(paths, 0.5)), apply(paths, 1, median))
})

test_that("the stand-in for R 4.1's mapply() takes empty arguments, and is otherwise the same", {
  expect_length(mapply_or_empty(paste, character(), list("a"), SIMPLIFY = FALSE), 0)
  expect_identical(
    mapply_or_empty(rep, c(a = "x", b = "y"), times = 1:2, MoreArgs = list(each = 2)),
    base::mapply(rep, c(a = "x", b = "y"), times = 1:2, MoreArgs = list(each = 2))
  )
  expect_identical(mapply_or_empty(identity, list(quote(x))), list(quote(x)))
})

test_that("trailing sums take logicals and no values, and refuse text or an empty window", {
  expect_equal(trailing_sums(c(a = TRUE, b = TRUE, c = FALSE), 2), c(a = 1, b = 2, c = 1))
  expect_equal(trailing_sums(numeric(), Inf), numeric())
  expect_refusal(trailing_sums("1", 2), "must hold numbers")
  expect_refusal(trailing_sums(1:3, 0), "at least 1")
})
