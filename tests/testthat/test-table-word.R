skip_if_not_installed("broom")

test_that("a wide table is split to fit the page, with each error kept under its estimate", {
  table <- coef_table(awkward_fits(mpg ~ .))
  lines <- render_word(table, caption = NULL)
  grid <- grepl("<w:gridCol", lines, fixed = TRUE)
  widths <- tapply(
    as.numeric(gsub("[^0-9]", "", lines[grid])), cumsum(startsWith(lines, "<w:tbl>"))[grid], sum
  )
  expect_gt(length(widths), 1L)
  expect_lte(max(widths) / 1440, 6.5)
  rows <- lines[startsWith(lines, "<w:tr>")]
  expect_match(rows[1:5], "keepNext", fixed = TRUE)
  long <- render_word(coef_table(fit_spread(simulate_panel(20, 30, seed = 1))), caption = NULL)
  rows <- long[startsWith(long, "<w:tr>")]
  expect_equal(grepl("keepNext", rows[1:5], fixed = TRUE), c(TRUE, TRUE, FALSE, TRUE, FALSE))
})

test_that("a small table is as recorded, and one is split beyond 76 characters", {
  expect_lines(gsub("(<w:tc>)", "\n\\1", render_word(small_layout(), "Title")))
  lines <- function(...) render_word(digits_layout(..., centred = FALSE), NULL)
  expect_equal(sum(lines(c(4, 34, 34)) == "</w:tbl>"), 1)
  expect_equal(sum(lines(c(4, 34, 35)) == "</w:tbl>"), 2)
  expect_says(lines(c(1, 1)), "<w:jc w:val=\"right\"/>")
  expect_length(grep("keepNext", lines(1, 35)), 36)
  expect_length(grep("keepNext", lines(1, 36)), 1)
})

test_that("mathematics keeps its subscripts and superscripts", {
  skip_without_pandoc()
  runs <- strsplit(word_math("x_i^2"), "</w:r>", fixed = TRUE)[[1]]
  runs <- gsub("<[^>]*>", "", sub("<w:vertAlign w:val=\"([a-z]+)\"/>", "\\1 ", runs))
  expect_equal(runs[nzchar(runs)], c("x", "subscript i", "superscript 2"))
})
