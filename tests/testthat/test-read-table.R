test_that("the code NA is a region, but a missing name is not", {
  header <- "region,date,cases"
  expect_equal(read_panel(text_file(c(header, "NA,2020-03-01,NA")))$region, "NA")
  codes <- read_panel(text_file(c(header, "NA,2020-03-01,1", "ZA,2020-03-01,NA")))
  expect_equal(as.list(codes[c("region", "cases")]), list(region = c("NA", "ZA"), cases = c(1, NA)))
  expect_message(read_panel(text_file(c(header, "ZA,2020-03-01,1", ",2020-03-01,1"))), "line 3")
})

test_that("codes and local dates are kept as written", {
  panel <- read_panel(text_file(c(
    "region,date,cases", "01001,2020-03-01T00:30:00+01:00,1", "53061,2020-03-01T23:30:00-05:00,2"
  )))
  expect_equal(panel$region, c("01001", "53061"))
  expect_equal(format(panel$date), rep("2020-03-01", 2L))
})

test_that("a bare NA is a code only among mostly two-letter codes, in a file without quotes", {
  codes <- function(header, ...) {
    read_lines(header, paste0("A,", march(seq_along(c(...))), ",1,", c(...)))$x
  }
  expect_true("NA" %in% codes("region,date,cases,x", "NA", "ZA", "MI", "Rome"))
  expect_true(anyNA(codes("region,date,cases,x", "NA", "ZA", "Rome")))
  expect_true(anyNA(codes("region,date,cases,\"x\"", "NA", "ZA")))
})

test_that("a column is read again as text only if typing may have changed it", {
  doubtful <- list(NA, .POSIXct(0), 1.234, c(999.5, NA), 1e15, c(1.5, 1000))
  late <- c(rep(1, 1000), 0.1234)
  safe <- list(c(TRUE, NA), 1L, "a", 1.2345, c(1.5, 1000.5), 1000, 1e15 - 1, late)
  expect_equal(vapply(c(doubtful, safe), is_doubtful, NA), rep(c(TRUE, FALSE), c(6, 8)))
})

test_that("files with titles are each read from their own header, and factors are text", {
  files <- c(
    text_file(c("Counts", long_lines[1:3]), "a.csv"),
    text_file(c("Counts", "", long_lines[-(2:3)]), "b.csv")
  )
  expect_long_panel(files)
  expect_long_panel(utils::read.csv(text = long_lines, stringsAsFactors = TRUE))
  expect_signal(read_panel(files, sheet = 0), "a whole number (at least 1)")
  expect_signal(read_panel(data.frame(date = march(1), cases = "x")), "line 1 of the data")
})
