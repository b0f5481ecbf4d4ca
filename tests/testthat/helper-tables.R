awkward_names <- c(
  "A&B_c 5% <x> | *y*", "$z$ \\(w\\) \\", "[a] -- 'q' \"r\" `s`", "~^#{b}@t &amp;"
)

# Fits by region for four regions with awkward names, and one region that failed.
awkward_fits <- function(formula = mpg ~ wt) {
  fits <- lapply(1:4, function(i) stats::lm(formula, datasets::mtcars[-i, ]))
  quietly(new_fits(c(stats::setNames(fits, awkward_names), Nowhere = "No rows."), "lm_fits"))
}

skip_without_pandoc <- function() {
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
}

# A temporary folder to knit in; skips the test where knitting is not possible.
local_knitting_folder <- function(env) {
  skip_without_pandoc()
  withr::local_tempdir(.local_envir = env)
}

# Knit a chunk that shows `table` with R Markdown, and return the document's path.
knit_table <- function(table, format, caption = NULL, env = parent.frame()) {
  source <- file.path(local_knitting_folder(env), "table.Rmd")
  chunk <- c("```{r shown, echo = FALSE, tab.cap = caption}", "table", "```")
  writeLines(c("---", "title: Table", "---", chunk), source)
  rmarkdown::render(source, format, quiet = TRUE, envir = environment())
}

# The text that pandoc finds in a document.
document_text <- function(file) {
  force(file)
  text <- withr::local_tempfile(fileext = ".txt")
  rmarkdown::pandoc_convert(file, "plain", output = text, options = "--columns=500")
  paste(readLines(text, encoding = "UTF-8"), collapse = "\n")
}

pdf_text <- function(file) {
  toString(system2("pdftotext", c("-layout", shQuote(file), "-"), stdout = TRUE))
}

skip_without_latex <- function() {
  testthat::skip_on_cran()
  programs <- Sys.which(c("pdflatex", "pdftotext"))
  testthat::skip_if_not(all(nzchar(programs)), "LaTeX or pdftotext is not installed")
}
