criteria <- new_result(
  data.frame(
    model = c("A & B", "C"), nobs = 50L, AIC = c(100.04, 120), delta_AIC = c(0, 19.96),
    weight_AIC = c(0.99995, 0.00005)
  ),
  c("ic_table", "data.frame")
)

test_that("criteria print rounded, with what the short headings mean", {
  lines <- capture.output(print(criteria))
  expect_equal(lines[c(2, 4, 5)], c(
    "model    AIC  dAIC    wAIC", "A & B  100.0   0.0   1.000", "C      120.0  20.0  <0.001"
  ))
  expect_match(lines[7L], "N = 50. d (delta)", fixed = TRUE)
  expect_output(print(criteria, n = 1), "1 of 2 rows")
  expect_refusal(print(criteria, n = NA), "`n`")
})

test_that("any part of the table still prints", {
  expect_output(print(criteria[0, ]), "0 rows")
  expect_output(print(criteria["model"]), "A & B")
  expect_output(print(criteria["nobs"]), "50")
  expect_output(print(criteria[c(1, NA), ]), "A & B")
  criteria$best <- c(TRUE, FALSE)
  expect_output(print(criteria), "TRUE")
})

test_that("criteria knit as a table", {
  expect_match(document_text(knit_table(criteria, "word_document")), "A & B +100.0 +0.0 +1.000")
})

test_that("60 rows print by default, and sizes that differ keep their column", {
  long <- criteria[rep(1, 61), ]
  expect_output(print(long), "60 of 61 rows")
  expect_no_match(capture_output(print(long, n = Inf)), "of 61")
  expect_no_match(capture_output(print(criteria, n = 2)), "of 2")
  for (bad in c(0, 1.5)) expect_refusal(print(criteria, n = bad), "`n`")
  expect_output(print(criteria[0]), "0 columns")
  criteria$nobs <- c(1e5, 50)
  expect_equal(ic_layout(criteria[1, 1:2])$note, "N = 100000.")
  expect_equal(
    ic_layout(criteria[c(2, 5)])$note,
    "w (weight): the model's relative likelihood by that criterion, scaled to sum to 1."
  )
  skip_if_not_installed("knitr")
  expect_output(knit_ic_table(criteria[0, ]), "0 rows")
  expect_output(knit_ic_table(criteria[0]), "0 columns")
})
