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

test_that("a small table is as recorded, and one of over 36 rows may break across pages", {
  long <- render_latex(digits_layout(c(1, 1), 37, centred = FALSE), NULL, NULL)
  expect_lines(c(render_latex(small_layout(), "50%", "a b"), "", rle(long)$values))
  expect_equal(sum(long == "1 & $1$ \\\\"), 37)
  expect_match(render_latex(digits_layout(c(1, 1), 36), NULL, NULL)[2], "minipage")
})

test_that("a table is split beyond 96 characters, with one caption, and long text wraps", {
  lines <- function(...) render_latex(digits_layout(c(...)), "Title", "a")
  count <- function(lines, text) sum(grepl(text, lines, fixed = TRUE))
  expect_equal(count(lines(4, 44, 44), "\\begin{longtable}{lcc}"), 1)
  wide <- lines(4, 44, 45)
  expect_equal(c(count(wide, "\\begin{longtable}{lc}"), count(wide, "\\caption")), c(2, 1))
  expect_says(lines(100, 4), "{>{\\raggedright\\arraybackslash}p{45.0em}c}")
  expect_equal(escape_latex("region_name"), "region\\_\\allowbreak{}name")
  expect_equal(escape_latex("[^]"), "{[}\\textasciicircum{}{]}")
})

test_that("every kind of result compiles to PDF as a table", {
  skip_without_latex()
  results <- quietly(every_result())
  results$pooled <- fit_spread(simulate_panel(3, 30, seed = 1), spread_model(pooling = "pooled"))
  results$test <- new_htest(c(chisq = 3.2), 0.07, "A test", "it differs", y ~ x, c(df = 1))
  # The others are specifications, which print as they are.
  specifications <- c("spread_model", "undocumented", "diffusion_model", "lag_distribution")
  results <- Filter(function(x) !inherits(x, c(specifications, "spatial_weights")), results)
  source <- file.path(local_knitting_folder(environment()), "all.Rmd")
  chunks <- sprintf("```{r, echo = FALSE}\nresults[[%d]]\n```\n", seq_along(results))
  writeLines(c("---", "title: All", "---", chunks), source)
  pdf <- quietly(rmarkdown::render(source, "pdf_document", quiet = TRUE, envir = environment()))
  expect_no_match(pdf_text(pdf), "##")
  expect_match(pdf_text(pdf), "[(]Intercept[)].*A test. Alternative: it differs")
})

test_that("a row may start with a parenthesis, and large numbers have separators", {
  layout <- frame_layout(list(term = c("(Intercept)", "x"), n = c(1234567, 2000)), "")
  rows <- grep("&", render_latex(layout, NULL, NULL), value = TRUE)[-1]
  expect_equal(rows, c("{(}Intercept) & $1{,}234{,}567$ \\\\", "x & $2{,}000$ \\\\"))
  expect_equal(format_fixed(c(2020, NA), 0), c("2020", "NA"))
})
