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

test_that("a sheet's used range is that of its filled cells, with columns counted in base 26", {
  skip_if(Sys.which("zip") == "", "zip is not installed")
  withr::local_dir(withr::local_tempdir())
  for (cell in list(c("C12", 36), c("AB10", 280), c("ABC2", 1462))) {
    filled <- sprintf("<c r=\"%s\"><v>1</v></c>", c("A1", cell[1]))
    xml <- c(filled, "<c r=\"XFD99\" s=\"1\"/>")
    text_file(xml, "sheet1.xml", "xl/worksheets")
    utils::zip(paste0(cell[1], ".zip"), "xl", "-qr")
    refused <- function(limit) {
      withr::local_options(epispread.max_cells = limit)
      signals(check_extent(paste0(cell[1], ".zip"), "It", NULL))
    }
    expect_equal(vapply(as.double(cell[2]) - 0:1, refused, NA), c(FALSE, TRUE))
  }
})

test_that("the first sheet with most usual names is chosen, and three are as good as more", {
  sheets <- list(
    note = "About", odd = c("a", "b"), two = c("date", "cases"),
    three = c("region", "date", "cases"), four = c("region", "date", "cases", "deaths")
  )
  read <- function(sheet, rows) lapply(sheets[[sheet]], list)
  chosen <- vapply(1:5, function(n) quietly(choose_sheet(names(sheets)[1:n], read, "It")), "")
  expect_equal(chosen, c("note", "odd", "two", "three", "three"))
  expect_false(signals(choose_sheet("odd", read, "It")))
})

test_that("cells of one type keep it, and a time is written as its day", {
  expect_identical(cell_values(list(1.5, NA)), c(1.5, NA))
  expect_identical(cell_values(list(TRUE, NA)), c(TRUE, NA))
  expect_equal(cell_text(list(as.POSIXct("2020-03-14 18:00", tz = "UTC"))), "2020-03-14")
  expect_true(signals(check_swapped(c("2020-12-03", "13/03/2020"), "a.xlsx")))
  expect_false(signals(check_swapped(c("2020-03-03", "13/03/2020"), "a.xlsx")))
  expect_false(signals(check_swapped(c("2020-11-03", "2020-12-03"), "a.xlsx")))
})

test_that("an empty sheet has no rows, and the top of a long one has 40", {
  expect_equal(top_rows(list()), list())
  expect_equal(top_rows(list(as.list(1:41))), as.list(as.character(1:40)))
})

test_that("the sheet with dates goes before a summary", {
  skip_if_not_installed("readxl")
  panel <- read_quietly(input_file("wrong-sheet"))
  expect_equal(regions_and_cases(panel), c(5, 4055))
  dated <- function(sheet, rows) list(list("date", "2020-03-01", "2020-03-02"), list("n", 1, 2))
  expect_warning(choose_sheet(c("a", "b"), dated, "It", TRUE), "sheet = \"b\"")
})
