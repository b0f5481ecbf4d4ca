test_that("columns are found by their usual names, or by the user's", {
  renamed <- function(header) text_file(c(header, long_lines[-1L]))
  expect_long_panel(renamed("Regione,Data,Nuovi casi,Decessi"))
  expect_long_panel(renamed("a,b,c,d"), region = "a", date = "b", cases = "C", deaths = "d")
  expect_warning(read_quietly(renamed("region,date,n,deaths")), "Guessed that n holds the cases")
  expect_refusal(read_panel(renamed("state,date,cases,city")), "`region`")
  expect_refusal(read_panel(text_file(long_lines), tests = "swabs"), "swabs")
  totals <- read_quietly(renamed("region,date,total_cases,new_deaths"))
  expect_equal(totals$cases, c(NA, 12019, NA, -213))
})

test_that("a single series needs no region", {
  panel <- read_panel(text_file(c("date,cases", "2020-03-01,4", "2020-03-02,6")))
  expect_equal(panel$region, c("Total", "Total"))
  expect_equal(read_panel(text_file(c(long_lines[1L], "Total,2020-03-01,4,0")))$cases, 4)
})

test_that("a role's own name comes first, and each column taken for another is named", {
  data <- data.frame(Region = "B", region = "A", day = march(1), casi = 2)
  expect_equal(signals_of(panel <- read_panel(data)), "Reading day as date, casi as cases.")
  expect_equal(panel$region, "A")
  expect_signal(read_panel(data[-4]), "the data has no column cases")
  expect_signal(read_panel(cbind(data, confirmed = 1)), "could be cases: casi and confirmed.")
})

test_that("a dated total can be kept, and a written panel has decimal points", {
  rows <- c("Total,2020-03-12,1215,3", "Total,,14236,9")
  panel <- read_lines(long_lines, rows, arguments = list(totals = "keep"))
  expect_equal(panel$cases[panel$region == "Total"], 1215)
  expect_equal(read_lines("region,date,cases,cum_cases", "A,2020-03-01,1.125,1.125")$cases, 1.125)
})

test_that("rows are counted on request, unless each already holds the cases of a region and date", {
  data <- data.frame(date = march(c(1, 1, 2)), cases = 5:7)
  expect_equal(read_quietly(data, cases = NULL)$cases, c(2, 1))
  expect_equal(read_quietly(data[-1, ], cases = NULL)$cases, c(6, 7))
  expect_equal(read_quietly(data[-1, "date", drop = FALSE], cases = NULL)$cases, c(1, 1))
})
