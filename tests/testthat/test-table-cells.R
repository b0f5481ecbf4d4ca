test_that("a term's estimates and errors have the same decimals in every fit", {
  skip_if_not_installed("broom")
  fits <- list(a = lm(mpg ~ disp, mtcars), b = lm(I(mpg / 20) ~ disp, mtcars))
  cells <- as.data.frame(coef_table(fits, terms = "disp", measures = character(), stars = NULL))
  text <- gsub("[()]", "", unlist(cells[c("a", "b")]))
  expect_length(unique(nchar(sub(".*[.]", "", text))), 1)
  expected <- sapply(fits, function(fit) coef(summary(fit))["disp", 1:2])
  expect_lt(max(abs(as.numeric(text) - expected)), 1e-4)
})

test_that("a star needs a p-value below its level, and a small error keeps its digits", {
  estimates <- list(fit = list(
    term = c("a", "b"), estimate = c(1234.5678, 2), std.error = c(0.005, NA), statistic = c(NA, NA),
    p.value = c(0.05, NA), conf.low = c(NA_real_, NA), conf.high = c(1300.04, NA)
  ))
  cells <- function(statistic) {
    unname(unlist(term_cells(estimates, c(A = "a", B = "b"), statistic, c(0.1, 0.05), 2)))
  }
  expect_equal(cells("std.error"), c("1234.568*", "2.00", "(0.005)", ""))
  expect_equal(cells("conf.int"), c("1235*", "2.00", "(NA, 1300)", ""))
})

test_that("each estimate is joined to its error, and a rule parts the measures", {
  blocks <- list(
    estimate = cbind(a = "1", b = "2"), beneath = cbind("3", "4"), measures = cbind(N = "5")
  )
  columns <- side_by_side(blocks)
  expect_equal(lapply(columns[c("labels", "joined", "ruled")], which), list(
    labels = 1, joined = c(1, 3), ruled = 4
  ))
  rows <- row_by_row(lapply(blocks, function(x) rbind(x, x)), cbind(Region = c("A", "B")))
  expect_equal(lapply(rows[c("labels", "joined")], which), list(labels = 1, joined = c(1, 3)))
  blocks$beneath <- NULL
  expect_false(any(side_by_side(blocks)$joined, row_by_row(blocks, cbind(Region = "A"))$joined))
})
