test_that("a part keeps its messages as notes, and a refusal becomes a sentence", {
  noted <- html_part({
    inform_epi(c("A < `B`.", i = "Advice for R."))
    "<hr>"
  })
  expect_equal(noted, c("<hr>", "<p class=\"note\">A &lt; <code>B</code>.</p>"))
  expect_equal(
    html_part(leave_out("No {tests}."), "The model"),
    "<p class=\"left-out\">The model is left out. No {tests}.</p>"
  )
  expect_error(html_part(stop("a fault")), "a fault")
})

test_that("a table has numbers in full on the right, and blanks for what is missing", {
  columns <- list(A = c("x", NA), B = c(1234.5, NA), C = NULL, D = c(1.6, NA))
  html <- html_table(columns, "T", c(B = 2L))
  expect_equal(page_text(html), c("T", "A | B | D |", "x | 1,234.50 | 2 |", "|  |  |"))
  expect_match(html, "left[^<]*>A<.*right[^<]*>B<", all = FALSE)
})

test_that("a figure is a PNG of 900 by 576 pixels, themed unless it is a map", {
  skip_if_not_installed("knitr")
  html <- html_figure(ggplot2::ggplot(), "A & B")
  # The width and the height, in base 64, are in the file's header.
  expect_match(html, "^<figure><figcaption>A &amp; B<.*SUhEUgAAA4QAAAJA.* alt=\"A &amp; B\">")
  expect_equal(ggplot2::last_plot()$theme$legend.position, "bottom")
  html_figure(ggplot2::ggplot(), "", themed = FALSE)
  expect_null(ggplot2::last_plot()$theme$legend.position)
})

test_that("a figure is drawn where R would ask for an X11 display that is not there", {
  skip_if_not_installed("knitr")
  skip_if_not(capabilities("cairo"))
  withr::local_options(bitmapType = "Xlib")
  seen <- NULL
  labels <- function(x) {
    seen <<- getOption("bitmapType")
    format(x)
  }
  plot <- ggplot2::ggplot(cars, ggplot2::aes(speed, dist)) +
    ggplot2::scale_x_continuous(labels = labels)
  expect_match(html_figure(plot, "x"), "data:image/png")
  expect_equal(c(seen, getOption("bitmapType")), c("cairo", "Xlib"))
})
