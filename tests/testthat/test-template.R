knit_chapter <- function(format, ..., env = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("bookdown")
  source <- file.path(local_knitting_folder(env), "chapter.Rmd")
  template <- system.file("rmarkdown", "templates", "thesis-chapter", package = "epispread")
  rmarkdown::draft(source, template, edit = FALSE)
  # The chapter sets a theme, as it may in a session of its own.
  theme <- ggplot2::theme_get()
  on.exit(ggplot2::theme_set(theme))
  quietly(rmarkdown::render(
    source, paste0("bookdown::", format, "_document2"),
    params = list(...), quiet = TRUE, envir = new.env(parent = globalenv())
  ))
}

test_that("the chapter knits as it is, with every table and figure numbered and cited", {
  text <- document_text(knit_chapter("word"))
  expect_no_match(text, "is left out|[?][?]|@ref|#tab|##")
  expect_match(text, "Table \\S+: The effect of the policy")
  expect_match(text, "is made up")
  expect_match(text, "[(]95% confidence interval")
  expect_match(text, "Warning[.] ")
  expect_match(text, "Left out [0-9]+ partial periods")
  expect_match(text, "Table \\S+: Past forecasts")
  expect_match(text, "Figure \\S+: Forecast of new cases")
})

test_that("it knits on one weekly series without a population, and says what it leaves out", {
  file <- withr::local_tempfile(fileext = ".csv")
  panel <- counts_panel(seasonal_counts(1, 500), period = 7)
  write.csv(panel[c("date", "cases")], file, row.names = FALSE)
  text <- document_text(knit_chapter("html", file = file))
  expect_match(text, "by week in 1 region,")
  expect_match(text, "This part is left out")
  expect_no_match(text, "[?][?]|@ref|#tab|##")
})

test_that("it knits to PDF", {
  skip_without_latex()
  text <- pdf_text(knit_chapter("pdf"))
  expect_match(text, "Table 3: Models with region fixed effects")
  expect_match(text, "Driscoll-Kraay standard errors")
})
