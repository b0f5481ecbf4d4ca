report_text <- function(x, ...) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("knitr")
  page <- epi_report(x, withr::local_tempfile(fileext = ".html"), ...)
  paste(readLines(page, encoding = "UTF-8"), collapse = " ")
}

test_that("a file gives one self-contained page, in which names stay text", {
  panel <- simulate_panel(c("<b>A&B</b>", "{x} `r 1` $y$"), 90, seed = 1)
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(panel, file, row.names = FALSE)
  html <- report_text(file, lag = 3, wave = c("2020-03-05", "2020-05-20"), title = "<i>*T*</i>")
  expect_no_match(html, "<b>|<i>|(src|href)=\"(?!data:|#)", perl = TRUE)
  expect_match(html, "&lt;b&gt;A&amp;B&lt;/b&gt;", fixed = TRUE)
  expect_match(html, "{x} `r 1` $y$", fixed = TRUE)
  expect_match(html, "<h1> &lt;i&gt;*T*&lt;/i&gt; </h1>", fixed = TRUE)
  expect_match(html, "cumulative cases from 5 March 2020 to 20 May 2020")
  expect_match(html, "#deaths\">How many are dying[?]</a>.*<h2 id=\"deaths\">How many are dying")
  expect_match(html, "<pre>epi_report[(]x = x, output.*read_panel[(]")
  expect_match(html, sprintf("%.3f", coef(select_spread(panel)[[1]])[["within"]]), fixed = TRUE)
})

test_that("what the data cannot support is left out with a sentence", {
  html <- report_text(simulate_panel(1, 25, seed = 1)[c("region", "date", "cases")])
  for (reason in c("only one region", "have no tests", "have no deaths", "have no population")) {
    expect_match(html, reason)
  }
  expect_no_match(html, "<dt>Where|The map")
})

test_that("arguments are checked before any work", {
  panel <- simulate_panel(1, 25, seed = 1)
  expect_refusal(epi_report(panel, file.path(tempfile(), "page.html")), "writable folder")
  skip_if_not_installed("knitr")
  expect_refusal(epi_report(panel, tempfile(), wave = c("2021-01-01", "2021-02-01")), "outside")
  expect_refusal(epi_report(1, tempfile()), "a panel or the path")
})

test_that("a wave is two dates in order, and the other arguments have their types", {
  wave <- as.Date("2020-03-01") + 0:1
  expect_equal(check_wave(format(wave)), wave)
  expect_refusal(check_wave(wave[1]), "two dates")
  expect_refusal(check_wave(wave[c(1, 1)]), "end after it starts")
  panel <- counts_panel(1:3)
  expect_refusal(epi_report(panel, tempdir()), "writable folder")
  arguments <- list(lag = 0, source = 1, generation = 1, shapes = 1, holidays = 1, curves = "x")
  for (bad in split(arguments, names(arguments))) {
    expect_refusal(do.call(epi_report, c(list(panel, tempfile()), bad)), names(bad))
  }
})
