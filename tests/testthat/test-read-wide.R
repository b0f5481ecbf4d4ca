test_that("wide files are read either way round, and joined", {
  cases <- text_file(c(
    "Canton,12/03/2020,13/03/2020,Total", "Z\u00fcrich,\"1,200\",987,2187",
    "Bern,15,\"12,034\",12049", "Total,1215,13021,14236"
  ))
  deaths <- c("Date,Bern,Z\u00fcrich,Total", "2020-03-12,0,3,3", "2020-03-13,1,5,6")
  expect_long_panel(c(cases, text_file(deaths, "deaths.csv")))
  expect_long_panel(c(deaths = text_file(deaths, "b.csv"), cases = cases))
  expect_refusal(read_quietly(c(cases, text_file(deaths, "b.csv"))), "two rows")
  repeated <- c("a,2020-03-01,2020-03-02,2020-03-02", "A,1,2,2")
  expect_refusal(read_panel(text_file(repeated)), "more than one")
})

test_that("a blank corner is no obstacle, but a missing header or a mistyped date is", {
  expect_equal(read_panel(text_file(c(",2020-03-01,2020-03-02", "A,1,2")))$cum_cases, c(1, 3))
  expect_equal(read_quietly(text_file(c(",A,B", "2020-03-01,1,2")))$region, c("A", "B"))
  expect_refusal(read_panel(text_file(long_lines[-1L])), "no header")
  mistyped <- c("region,2020-03-01,2020-30-02,2020-03-03", "A,1,2,3")
  expect_refusal(read_panel(text_file(mistyped)), "2020-30-02")
})

test_that("a column of totals is kept on request, or when it is the only one", {
  data <- data.frame(date = march(1), A = 1, B = 2, Total = 3)
  expect_equal(read_quietly(data, totals = "keep")$region, c("A", "B", "Total"))
  expect_equal(read_quietly(data[-(2:3)], "wide")$cases, 3)
  expect_equal(read_quietly(data[-3], "wide")$region, "A")
  expect_signal(read_lines("2020-03-01,2020-03-02", "1,2"), "no column region")
})

test_that("years as headers are a yearly panel, and codes as headers are regions", {
  panel <- read_quietly(input_file("years-as-headers"))
  expect_equal(format(unique(panel$date)), paste0(2001:2012, "-01-01"))
  expect_equal(panel$cases[1:2], c(314, 304))
  codes <- stats::setNames(as_wide(simulated_counts()), c("when", "36061", "36047", "36005"))
  expect_equal(unique(read_quietly(codes)$region), c("36005", "36047", "36061"))
})

test_that("the user chooses columns one by one or in ranges, and long advice uses those", {
  data <- as_wide(simulated_counts(paste0("Town ", LETTERS[1:14])))
  chosen <- read_quietly(data, columns = c("town a", "Town C:Town E"))
  expect_equal(unique(chosen$region), paste("Town", c("A", "C", "D", "E")))
  expect_refusal(read_panel(data, columns = "Nowhere"), "Nowhere")
  names(data)[8] <- "Test Valley"
  expect_signal(read_panel(data), "`columns = c(\"Town A:Town F\", \"Town H:Town N\")`")
  expect_equal(regions_and_cases(following_advice(data))[1], 14)
})
