skip_if_not_installed("broom")

test_that("other formats get a Markdown table with the names as typed", {
  text <- document_text(knit_table(coef_table(awkward_fits()), "odt_document"))
  for (name in awkward_names) expect_match(text, name, fixed = TRUE)
})
