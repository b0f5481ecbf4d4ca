skip_if_not_installed("broom")

test_that("numbers are set as mathematics", {
  expect_equal(
    latex_number(c("-1.20e-05**", "(<0.001)", "NA", "")),
    c("$-1.20{\\times}10^{-5}\\;{}^{**}$", "$({<}0.001)$", "$\\mathrm{NA}$", "")
  )
})

test_that("a wide table fits the page of a PDF, with its names as typed", {
  skip_without_latex()
  skip_if_not_installed("rmarkdown")
  format <- rmarkdown::pdf_document(keep_tex = TRUE)
  withr::local_options(tinytex.clean = FALSE)
  pdf <- knit_table(coef_table(awkward_fits(mpg ~ .)), format, caption = "50% of <b> & c_d")
  text <- pdf_text(pdf)
  for (name in c(awkward_names, "Table 1: 50% of <b> & c_d", "carb")) {
    expect_match(text, name, fixed = TRUE)
  }
  expect_match(readLines(sub("pdf$", "tex", pdf)), "\\label{tab:shown}", fixed = TRUE, all = FALSE)
  expect_false(any(grepl("Overfull \\hbox", readLines(sub("pdf$", "log", pdf)), fixed = TRUE)))
})
