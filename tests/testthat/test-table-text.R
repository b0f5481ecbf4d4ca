test_that("numbers line up on their units", {
  cells <- cbind(Term = c("a\\b", "", "N"), Fit = c("-12.5**", "(0.1)", "300"))
  lines <- render_text(new_layout(cells, c(TRUE, FALSE), rule = 2L, note = "Note."))
  rule <- "-------------"
  expect_equal(
    lines,
    c(rule, "Term    Fit", rule, "a\\b   -12.5**", "       (0.1)", rule, "N     300", rule, "Note.")
  )
})

test_that("no line is wider than the console, and no text is lost", {
  with_seed(1, for (i in 1:30) {
    columns <- sample(12L, 1L)
    name <- paste(sample(c("z", ":", " "), sample(120L, 1L), TRUE, c(8, 1, 1)), collapse = "")
    numbers <- matrix(format_figure(stats::rnorm(2L * columns), 3L), 2L)
    cells <- cbind(c(name, "b"), numbers)
    colnames(cells) <- c("Term", strrep("q", sample(40L, columns)))
    page <- sample(40:100, 1L)
    lines <- render_text(new_layout(cells, 0:columns == 0L), page)
    expect_lte(max(nchar(lines)), page)
    count <- function(text, letter) sum(nchar(gsub(paste0("[^", letter, "]"), "", text)))
    expect_equal(count(lines, "q"), count(colnames(cells), "q"))
    expect_equal(count(lines, "z"), count(name, "z") * count(lines, "T"))
  })
})

test_that("text wraps after a space or a colon, and a wide table goes on below", {
  wrapped <- wrap_cells(c("ab cd", "ab cde", "a:bcde", "abcdefg"), 5)
  expect_equal(wrapped, list("ab cd", c("ab", "cde"), c("a:", "bcde"), c("abcde", "fg")))
  part <- function(name) c("------", paste0("a    ", name), "------", "1  111", "------")
  lines <- render_text(digits_layout(c(1, 3, 3), centred = FALSE), 8)
  expect_equal(lines, c(part("b"), "", part("c")))
})
