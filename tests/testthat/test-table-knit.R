skip_if_not_installed("broom")

test_that("names and captions come out as typed in HTML and Word", {
  table <- coef_table(awkward_fits(mpg ~ I(wt * 1e6)))
  for (format in c("html_fragment", "word_document")) {
    text <- document_text(knit_table(table, format, caption = "50% of <b> & *c*"))
    for (name in c(awkward_names, "50% of <b> & *c*", "* p < 0.1; ** p < 0.05")) {
      expect_match(text, name, fixed = TRUE)
    }
    expect_match(text, "\u22125[.][0-9]{2}\u00d710(\u207b\u2076|\\^[(]\u22126[)])\\s[*]{3}")
  }
})

test_that("code after a table stays code in a collapsed chunk", {
  table <- coef_table(awkward_fits())
  source <- file.path(local_knitting_folder(environment()), "table.Rmd")
  chunk <- c("```{r, collapse = TRUE}", "table", "after <- 1", "```")
  writeLines(c("---", "title: Table", "---", chunk), source)
  page <- rmarkdown::render(source, "html_fragment", quiet = TRUE, envir = environment())
  expect_match(paste(readLines(page), collapse = ""), "<code[^>]*>after &lt;- 1</code>")
})

test_that("each format gets its own markup, and bookdown its label", {
  skip_if_not_installed("knitr")
  skip_if_not_installed("rmarkdown")
  before <- knitr::opts_knit$get()
  withr::defer(knitr::opts_knit$restore(before))
  knitted <- function(to, bookdown = FALSE, caption = "Title", format = "markdown") {
    knitr::opts_knit$set(
      rmarkdown.pandoc.to = to, bookdown.internal.label = bookdown, out.format = format
    )
    knit_layout(small_layout(), list(tab.cap = caption, label = "a b"))
  }
  latex <- knitted("latex")
  expect_says(latex, "~~~{=latex}\n\\begingroup")
  packages <- vapply(attr(latex, "knit_meta"), `[[`, "", "name")
  expect_equal(packages, c("array", "booktabs", "longtable"))
  plain <- knitted(NULL, format = "latex")
  expect_match(plain, "^\\s+.begingroup")
  expect_null(attr(plain, "knit_meta"))
  expect_says(knitted("html", TRUE), "(#tab:a-b) Title")
  expect_no_match(c(knitted("html"), knitted("html", TRUE, NULL), knitted("docx")), "tab:")
  expect_says(knitted("docx", TRUE), "<caption>(\\#tab:a-b) Title</caption>")
  expect_no_match(knitted("docx", TRUE), "TableCaption")
  expect_says(knitted("gfm"), "| :--- | :---: |")
  expect_refusal(knitted("html", caption = 1), "tab.cap")
})
