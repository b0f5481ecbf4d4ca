# A layout in the markup of the document that is being knitted, under the chunk's `options`.
knit_layout <- function(layout, options) {
  options <- options %||% knitr::opts_current$get()
  caption <- options[["tab.cap"]]
  if (!is.null(caption)) caption <- one_line(check_string(caption, "tab.cap", call = NULL))
  layout$note <- one_line(layout$note)
  needs <- NULL
  numbered <- !is.null(caption) && isTRUE(knitr::opts_knit$get("bookdown.internal.label"))
  anchor <- if (numbered) table_anchor(options[["label"]])
  if (knitr::is_latex_output()) {
    lines <- as_raw_block(render_latex(layout, caption, options[["label"]]), "latex")
    if (!is.null(knitr::pandoc_to()) && requireNamespace("rmarkdown", quietly = TRUE)) {
      needs <- lapply(c("array", "booktabs", "longtable"), rmarkdown::latex_dependency)
    }
  } else if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    lines <- as_raw_block(render_html(layout, caption, anchor), "html")
  } else if (knitr::pandoc_to("docx")) {
    # bookdown numbers only the captions that it finds in the Markdown.
    title <- sprintf(
      "::: {custom-style=\"Table Caption\"}\n<caption>(\\#%s) %s</caption>\n:::\n", anchor,
      escape_markdown(caption)
    )
    lines <- c(title, as_raw_block(render_word(layout, if (!numbered) caption), "openxml"))
  } else {
    lines <- render_markdown(layout, caption)
  }
  knitr::asis_output(paste(c("", "", lines, "", ""), collapse = "\n"), meta = needs)
}

# Keep pandoc from reading as Markdown the lines of a `format`: "html", "latex" or "openxml".
as_raw_block <- function(lines, format) {
  # With `collapse = TRUE`, knitr would join a closing fence of backticks to the next line of code.
  if (is.null(knitr::pandoc_to())) lines else c(sprintf("~~~{=%s}", format), lines, "~~~")
}

# The label of the table in the chunk with this `label`.
table_anchor <- function(label) {
  sprintf("tab:%s", gsub("[^A-Za-z0-9_-]", "-", label))
}
