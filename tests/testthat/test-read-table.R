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
