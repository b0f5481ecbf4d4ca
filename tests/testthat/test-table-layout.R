test_that("figures keep at least two significant digits", {
  expect_equal(
    format_figure(c(0, -0, 0.0123, -0.00456, 1.5, 123.456, 98765.4, 2.5e7, NA, -Inf), 3),
    c(
      "0.000", "0.000", "0.012", "-4.56e-03", "1.500", "123.46", "98765", "2.50e+07", "NA", "-Inf"
    )
  )
  x <- with_seed(1, stats::rnorm(500) * 10^stats::runif(500, -300, 300))
  x <- c(x, with_seed(2, 10^stats::runif(500, -4, 8)))
  for (digits in 2:6) expect_lt(max(abs(as.numeric(format_figure(x, digits)) / x - 1)), 0.051)
})

test_that("each measure has its own form", {
  expect_equal(format_measure(c(-0.04, 1234.56), "delta_AIC", 3), c("0.0", "1234.6"))
  expect_equal(format_measure(c(1, 1e-9, NA), "weight_BIC", 3), c("1.000", "<0.001", "NA"))
  expect_equal(format_measure(c(3e6, NA), "nobs", 3), c("3000000", "NA"))
})

test_that("a wide table is split evenly, and keeps every column once", {
  cells <- matrix("12345678", 2, 10, dimnames = list(NULL, letters[1:10]))
  parts <- split_layout(new_layout(cells, 1:10 == 1, note = "Note"), page = 90)
  expect_equal(
    lapply(parts, function(part) colnames(part$cells)), list(letters[1:6], letters[c(1, 7:10)])
  )
  expect_equal(vapply(parts, `[[`, "", "note"), c("", "Note"))
})
