test_that("a wide table is split evenly, and keeps every column once", {
  cells <- matrix("12345678", 2, 10, dimnames = list(NULL, letters[1:10]))
  parts <- split_layout(new_layout(cells, 1:10 == 1, note = "Note"), page = 90)
  expect_equal(
    lapply(parts, function(part) colnames(part$cells)), list(letters[1:6], letters[c(1, 7:10)])
  )
  expect_equal(vapply(parts, `[[`, "", "note"), c("", "Note"))
})
