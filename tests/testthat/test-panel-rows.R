test_that("rows without a region or a date are set aside and counted", {
  data <- data.frame(
    region = c("A", NA, "A", " ", "A"), cases = c(5, 1, 6, 2, 9),
    date = c("2021-03-01", "2021-03-01", "2021-03-02", "2021-03-02", "unknown")
  )
  expect_message(panel <- epi_panel(data), "3 rows.*cases 12")
  expect_equal(panel$cases, c(5, 6))
  expect_refusal(quietly(epi_panel(within(data, date[3] <- "soon"))), "row 3")
  expect_refusal(epi_panel(data[2, ]), "region is missing")
})

test_that("a no-break space is a space, and long codes stay distinct", {
  names <- c("New York", "New\u00a0York")
  data <- data.frame(region = names, date = as.Date("2021-03-01") + 0:1, cases = 1)
  expect_equal(unique(epi_panel(data)$region), "New York")
  for (code in c("1234567890123456", "12345678901234567890")) {
    codes <- paste0(code, 1:2)
    file <- text_file(c("region,date,cases", paste0(codes, ",2021-03-01,4")))
    expect_equal(read_panel(file)$region, codes)
  }
  expect_equal(code_text(1e15 + 0:1), c("1000000000000000", "1000000000000001"))
})

test_that("`until` keeps its own date, and the first row that is set aside is named", {
  data <- regions_table(A = 1:3)
  expect_equal(epi_panel(data, until = march(1))$cases, 1)
  expect_signal(epi_panel(data, until = march(0)), "before the first date, 2020-03-01.")
  data[2:3, c("date", "cases")] <- list(NA, c(2, NA))
  expect_equal(
    signals_of(epi_panel(data)),
    "Set aside 2 rows with no date: row 2 and 1 more. The counts left out with them are: cases 2."
  )
  expect_signal(epi_panel(transform(data, region = c("A", "A", NA))), "Naples and Namibia")
  expect_signal(parse_regions(c("A", " "), row_locator(data), NULL), "missing in row 2.")
  expect_signal(region_text(matrix("A"), NULL), "a column of names")
})

test_that("a line list has zeros up to `until`, and keeps the codes of its regions", {
  panel <- read_quietly(input_file("line-list-ends-early"), cases = NULL, until = "2023-06-30")
  expect_equal(panel$cases[panel$date > "2023-06-09"], rep(0, 21))
  people <- data.frame(date = march(1:2), county = c("Lee", "Clay"), fips = c("01", "02"))
  expect_equal(read_quietly(people, cases = NULL)$fips, c("02", "02", "01", "01"))
  counted <- epi_panel(regions_table(A = 1:2), absent = "zero", until = march(9))
  expect_equal(max(counted$date), march(2))
})
