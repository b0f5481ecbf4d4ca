test_that("numbers that belong together share one format", {
  expect_equal(format_figure(c(-0, 1.5, 123.456, NA), 3), c("0.000", "1.500", "123.456", "NA"))
  expect_equal(format_figure(c(0.00123, -0.00456), 3), c("0.0012", "-0.0046"))
  expect_equal(format_figure(c(98765.4, 2.5e7), 3), c("98,765", "25,000,000"))
  expect_equal(format_figure(c(1e-9, 2e-9, 1), 3), c("1.00e-09", "2.00e-09", "1.00e+00"))
})

test_that("a figure on its own keeps at least two significant digits", {
  x <- with_seed(1, stats::rnorm(500) * 10^stats::runif(500, -300, 300))
  x <- c(x, with_seed(2, 10^stats::runif(500, -4, 8)))
  for (digits in 2:6) {
    figures <- gsub(",", "", vapply(x, format_figure, "", digits))
    expect_lt(max(abs(as.numeric(figures) / x - 1)), 0.051)
  }
})

test_that("each measure has its own form", {
  expect_equal(format_measure(c(-0.04, 1234.56), "delta_AIC", 3), c("0.0", "1234.6"))
  expect_equal(format_measure(c(1, 1e-9, NA), "weight_BIC", 3), c("1.000", "<0.001", "NA"))
  expect_equal(format_measure(c(3e6, NA), "nobs", 3), c("3,000,000", "NA"))
})

test_that("exponents lose their sign and zeros, but not their value", {
  expect_equal(
    powers_of_ten(c("1.0e-05*", "(2.5e+10)", "3e-100", "0.100"), "^\\1"),
    c("1.0^-5 *", "(2.5^10)", "3^-100", "0.100")
  )
})

test_that("the format changes at 100, at a hundred-thousandth and at ten digits", {
  each <- function(x, digits) vapply(x, format_figure, "", digits)
  expect_equal(each(c(0, 99, 100), 3), c("0.000", "99.000", "100.00"))
  expect_equal(each(c(1e-5, 9e-6), 3), c("0.000010", "9.00e-06"))
  expect_equal(each(c(9e9, 1e10), 1), c("9,000,000,000", "1.0e+10"))
  expect_equal(format_figure(c(0, 1e10), 3), c("0.00e+00", "1.00e+10"))
  expect_equal(format_figure(c(0, NA), 1), c("0.0", "NA"))
  expect_equal(format_fixed(c(9e9, -1e10, Inf), 0), c("9,000,000,000", "-1.00e+10", "Inf"))
  expect_equal(format_probability(c(0.01, 0.0099), 2), c("0.01", "<0.01"))
  expect_equal(format_measure(c(1, 1.5), "sigma", 2), c("1.00", "1.50"))
})
