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
