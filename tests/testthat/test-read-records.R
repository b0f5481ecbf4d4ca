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
