test_that("a wide table is split evenly, and keeps every column once", {
  cells <- matrix("12345678", 2, 10, dimnames = list(NULL, letters[1:10]))
  parts <- split_layout(new_layout(cells, 1:10 == 1, note = "Note"), page = 90)
  expect_equal(
    lapply(parts, function(part) colnames(part$cells)), list(letters[1:6], letters[c(1, 7:10)])
  )
  expect_equal(vapply(parts, `[[`, "", "note"), c("", "Note"))
})

test_that("long labels give up just enough width, or shrink to a third of the page", {
  widths <- function(...) column_widths(digits_layout(c(...)), 30L)
  expect_equal(widths(20, 8), c(20, 8))
  expect_equal(widths(20, 9), c(19, 9))
  expect_equal(widths(20, 22), c(6, 22))
  expect_equal(widths(20, 23), c(10, 23))
  expect_equal(share_out(c(5, 5, 5, 5), 15), c(1, 1, 2, 2))
  expect_equal(share_out(c(5, 5, 5), 15), c(1, 1, 1))
  expect_equal(share_out(c(20, 20), 15), c(1, 2))
  expect_false(any(digits_layout(1, 2, rule = 2)$ruled, digits_layout(1, 2)$ruled))
})

test_that("text between dollars is mathematics only if the layout allows it", {
  layout <- new_layout(cbind("$a$" = "b $c$ d $", e = "1"), c(TRUE, FALSE))
  mark <- function() c(marked_up(layout, toupper, in_dollars, function(tex) paste0("<", tex, ">")))
  expect_equal(mark(), c("$A$", "B $C$ D $", "E", "$1$"))
  layout$math <- TRUE
  expect_equal(mark(), c("<a>", "B <c> D $", "E", "$1$"))
  skip_without_pandoc()
  expect_match(render_html(layout, NULL), "B?<math.*<mi>c</mi>.*</math> d [$]", all = FALSE)
})
