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

# Text that reads the same in every locale.
as_ascii <- function(text) {
  iconv(enc2utf8(text), "UTF-8", "ASCII", sub = "Unicode")
}

# Compare lines of text with their snapshot.
expect_lines <- function(lines) {
  lines <- as_ascii(lines)
  testthat::expect_snapshot(writeLines(lines), cran = TRUE)
}

# A layout with an estimate over its error, a rule and a note.
small_layout <- function(...) {
  cells <- cbind(Term = c("a_b", "", "N"), Fit = c("-1.5e-07*", "(<0.1)", "30"))
  new_layout(cells, c(TRUE, FALSE), joined = 1L, rule = 2L, note = "A & B.", ...)
}

# A layout of digits, with columns of the given widths after one of labels.
digits_layout <- function(widths, rows = 1, ...) {
  cells <- matrix(strrep("1", widths), rows, length(widths), byrow = TRUE)
  colnames(cells) <- letters[seq_along(widths)]
  new_layout(cells, seq_along(widths) == 1L, ...)
}
