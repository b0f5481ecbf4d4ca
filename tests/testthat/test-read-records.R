noted <- function(...) {
  notes <- c(...)
  text_file(c("region,date,cases,note", paste0("A,2020-03-0", seq_along(notes), ",1,", notes)))
}

test_that("quotes may hold separators, quotes and line breaks", {
  panel <- read_panel(noted("\"a, b\"", "\"two\nlines, here\"", "\"say \"\"hi\"\"\"", "5\" deep"))
  expect_equal(panel$note, c("a, b", "two\nlines, here", "say \"hi\"", "5\" deep"))
})

test_that("an unclosed quote is named, even when a later one closes it", {
  expect_refusal(read_panel(noted("", "\"open", "", "")), "line 3")
  expect_refusal(read_panel(noted("", "\"open", "", "shut\"", "")), "line 3")
  expect_refusal(read_panel(noted("\"two\nlines\"", "\"open", "\"whole\"")), "line 4")
})

test_that("a short or long row is named wherever it stands", {
  lines <- c("region,date,cases", paste0("A,", as.Date("2020-01-01") + 0:299, ",1"))
  for (line in c(2L, 3L, 150L, 301L)) {
    for (row in c("A,2021-01-01", "A,2021-01-01,1,2", "A,\"2021-01-01,1")) {
      expect_refusal(read_panel(text_file(replace(lines, line, row))), paste("line", line, "of"))
    }
  }
})

test_that("notes below the table are set aside with a message", {
  file <- text_file(c(long_lines, "", "Source: invented"))
  expect_message(read_panel(file), "line 7")
  expect_long_panel(file)
})

test_that("a fault in one of many files names that file", {
  folder <- tempfile()
  for (day in 1:3) text_file(dpc_lines(day), paste0(day, ".csv"), folder)
  text_file(sub(",ITA,22", ",22", dpc_lines(2L)), "2.csv", folder)
  expect_refusal(read_panel(folder), "line 3 of 2.csv")
})

test_that("stray separators at the end of a row or of the header are no fault", {
  expect_long_panel(text_file(paste0(long_lines, c("", "", ",,", "", ","))))
  expect_long_panel(text_file(paste0(long_lines, c(",", "", "", "", ""))))
  expect_long_panel(text_file(append(long_lines, "# checked, 2 times", 3)))
})

test_that("text within the table is refused, with its number of fields", {
  expect_signal(
    read_lines(append(long_lines, "No data, sorry", 3)),
    "The header has 4 fields, but line 4 of counts.csv has 2. \"No data, sorry\""
  )
})

test_that("a quoted field may run over 100 further lines, and end in a line of many fields", {
  note <- function(breaks) paste0("\"a", strrep("\nb", breaks), "\"")
  expect_equal(nchar(read_panel(noted(note(100), "c"))$note), c(201, 1))
  expect_signal(read_panel(noted(note(101), "c")), "is not closed")
  panel <- read_lines("note,region,date,cases", "\"a", "b\",A,2020-03-01,1")
  expect_equal(panel$note, "a\nb")
})
