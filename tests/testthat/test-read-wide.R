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
  expect_refusal(read_panel(text_file(long_lines[-1L])), "no columns")
  mistyped <- c("region,2020-03-01,2020-30-02,2020-03-03", "A,1,2,3")
  expect_refusal(read_panel(text_file(mistyped)), "2020-30-02")
})
