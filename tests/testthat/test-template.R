knit_chapter <- function(format, env = parent.frame()) {
  source <- file.path(local_knitting_folder(env), "chapter.Rmd")
  template <- system.file("rmarkdown", "templates", "thesis-chapter", package = "epispread")
  rmarkdown::draft(source, template, edit = FALSE)
  # The chapter sets a theme, as it may in a session of its own.
  theme <- ggplot2::theme_get()
  on.exit(ggplot2::theme_set(theme))
  rmarkdown::render(source, format, quiet = TRUE, envir = new.env(parent = globalenv()))
}

test_that("the thesis chapter knits as it is to HTML", {
  skip_on_cran()
  page <- readLines(knit_chapter("html_document"), encoding = "UTF-8")
  expect_length(grep("epi-table", page, fixed = TRUE), 4L)
  expect_length(grep("<img src=\"data:image/png", page, fixed = TRUE), 2L)
  expect_match(page, "<strong>simulated</strong>", fixed = TRUE, all = FALSE)
})

test_that("the thesis chapter knits as it is to PDF", {
  skip_without_latex()
  expect_match(pdf_text(knit_chapter("pdf_document")), "Table 4: Transmission within")
})
