skip_if_not_installed("broom")

test_that("other formats get a Markdown table with the names as typed", {
  text <- document_text(knit_table(coef_table(awkward_fits()), "odt_document"))
  for (name in awkward_names) expect_match(text, name, fixed = TRUE)
})

test_that("a pipe table has its caption, alignment and note", {
  expect_equal(render_markdown(small_layout(centred = FALSE), "[1]"), c(
    "&#91;1&#93;", "", "| Term | Fit |", "| :--- | ---: |", "| a\\_b | -1.5e-07\\* |",
    "|  | (\\<0.1) |", "| N | 30 |", "", "A \\& B\\."
  ))
})
