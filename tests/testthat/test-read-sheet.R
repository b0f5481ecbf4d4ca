skip_if_not_installed("readxl")

# An invented workbook. "About" is a note. "Counts" holds `long_lines` under a title, with dates as
# dates, text and a day number, one count as text, a blank row and a totals row.
workbook <- test_path("fixtures", "counts.xlsx")

test_that("a workbook gives the panel of the plain file", {
  expect_long_panel(workbook)
  expect_long_panel(workbook, sheet = 2)
  expect_match(capture_messages(read_panel(workbook)), "Counts", all = FALSE)
})

test_that("a wrong sheet or a damaged workbook is refused", {
  expect_refusal(read_panel(workbook, sheet = "Deaths"), "About, Counts")
  expect_refusal(read_panel(workbook, sheet = "About"), "no table")
  expect_refusal(read_panel(text_file(readBin(workbook, "raw", 900L), "cut.xlsx")), "cut.xlsx")
  withr::local_options(epispread.max_cells = 20)
  expect_refusal(read_panel(workbook), "used range")
})

test_that("a number among text is not taken for thousands", {
  expect_equal(cell_text(list(1.234, "n/a", 1e5, NA)), c("1.2340", "n/a", "100000", NA))
})

test_that("dates that a spreadsheet has swapped get a warning", {
  expect_warning(check_swapped(c("2020-11-03", "2020-12-03", "13/03/2020"), "a.xlsx"), "swapped")
  expect_silent(check_swapped(c("2020-03-11", "2020-03-12", "13/03/2020"), "a.xlsx"))
})
