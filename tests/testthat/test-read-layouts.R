test_that("columns are found by their usual names, or by the user's", {
  renamed <- function(header) text_file(c(header, long_lines[-1L]))
  expect_long_panel(renamed("Regione,Data,Nuovi casi,Decessi"))
  expect_long_panel(renamed("a,b,c,d"), region = "a", date = "b", cases = "C", deaths = "d")
  expect_refusal(read_panel(renamed("region,date,n,deaths")), "`cases`")
  expect_refusal(read_panel(renamed("state,date,cases,city")), "`region`")
  expect_refusal(read_panel(text_file(long_lines), tests = "swabs"), "swabs")
  totals <- read_quietly(renamed("region,date,total_cases,new_deaths"))
  expect_equal(totals$cases, c(NA, 12019, NA, -213))
})

test_that("totals, units and notes are set aside with a message", {
  for (row in c("Total,,14236,9", ",TOTALE,14236,9", "Total,2020-03-12,1215,3", "Invented,,,")) {
    file <- text_file(c(long_lines, row))
    expect_message(read_panel(file), "line 6")
    expect_long_panel(file)
  }
  expect_long_panel(text_file(append(long_lines, ",,people,people", 1L)))
})

test_that("a single series needs no region", {
  panel <- read_panel(text_file(c("date,cases", "2020-03-01,4", "2020-03-02,6")))
  expect_equal(panel$region, c("Total", "Total"))
  expect_equal(read_panel(text_file(c(long_lines[1L], "Total,2020-03-01,4,0")))$cases, 4)
})
