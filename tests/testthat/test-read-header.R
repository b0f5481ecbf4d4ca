test_that("separators, titles, blank rows and order make no difference", {
  forms <- list(
    gsub(",", ";", long_lines), gsub(",", "\t", long_lines), gsub(",", " | ", long_lines),
    c("Cases, by region, in March", "Source:,invented", "", long_lines),
    c("sep=;", gsub(",", ";", long_lines)),
    append(long_lines, c("", ",,,", long_lines[1L]), 3L),
    c(" Region , DATE,Cases ,deaths", rev(long_lines[-1L])),
    c("region,date,\"new\ncases\",deaths", long_lines[-1L]),
    paste0(",", long_lines, ",,"),
    paste0("\"", gsub(",", "\",\"", long_lines), "\"")
  )
  for (lines in forms) expect_long_panel(text_file(lines))
})

test_that("files without a table are refused", {
  expect_refusal(read_panel(text_file(raw())), "empty")
  expect_refusal(read_panel(text_file(long_lines[1L])), "no rows")
  expect_refusal(read_panel(text_file(c("<!DOCTYPE html>", "a,b"))), "not a table")
})

test_that("the header has most usual names, or else is the first full row that is no comment", {
  header <- function(...) find_header(strsplit(c(...), ",", fixed = TRUE))
  expect_equal(header("date,cases,x", "region,date,cases", "A,1,2"), 2)
  expect_equal(header("a,b,c", "date,cases", "1,2,3"), 2)
  expect_equal(header("a,b,c", "date,y,z", "1,2,3"), 1)
  expect_equal(header("a,b,c", "GEO/TIME,2018,2019"), 2)
  expect_equal(header("title", "#date,cases,x", "a,b", "a,b,c", "1,2,3"), 4)
  expect_equal(header("a,,,d", "a,,c,d", "1,2,3,4"), 2)
  expect_equal(header("title", "a,,,d"), 2)
  expect_identical(header("title"), NA_integer_)
})

test_that("a header may stand on any of the first 40 lines, and must close its quotes", {
  expect_equal(find_layout(paste0(strrep("\n", 39), "a;b\n"), "It", NULL)$line, 40)
  expect_signal(find_layout(paste0(strrep("\n", 40), "a;b\n"), "It", NULL), "It is empty")
  expect_equal(find_layout("a,b;c;d\n1,5;2;3\n", "It", NULL)$header, c("a,b", "c", "d"))
  expect_signal(read_lines("region,date,\"cases", "A,2020-03-01,1"), "quote opens in the header")
})
