test_that("a Eurostat export gives each series' latest value", {
  file <- text_file(c(
    "TIME,GEO,UNIT,SEX,Value,Flag and Footnotes",
    "2017,Lazio,Number,Males,\"1,100\",", "2018,Lazio,Number,Males,\"1,200\",p",
    "2019,Lazio,Number,Males,:,", "2019,Lazio,Number,Females,1 300.5 e,",
    "2019,Molise,Number,Males,: c,", "2019,Molise,Number,Females,4.125,"
  ))
  expect_message(data <- read_covariates(file), "2018, 2019")
  expect_equal(data, data.frame(
    region = c("LAZ", "MOL"), males = c(1200, NA), females = c(1300.5, 4.125)
  ), ignore_attr = c("format_version", "class"))
  coded <- text_file(c("geo,TIME_PERIOD,OBS_VALUE", "ITC4:Lombardia,2019,7", "ITF2,2019,8"))
  expect_equal(suppressMessages(read_covariates(coded))$region, c("LOM", "MOL"))
})

test_that("a table with a column for each year is read without its legend", {
  file <- text_file(c(
    "Population,,", "UNIT,Number,", "GEO/TIME,2018,2019", "Lombardia,\"1,200\",:", "Lazio,3,4",
    ",,", "Special value:,,", ":,not available,"
  ))
  expect_equal(suppressMessages(read_covariates(file))$value, c(1200, 4))
})

test_that("an export may have decimal commas, but needs a time and one value for each", {
  read <- function(...) read_covariates(text_file(c(...)))
  expect_equal(quietly(read("TIME;GEO;Value", "2019;A;1,5", "2019;B;1.200"))$value, c(1.5, 1200))
  expect_signal(read("TIME,GEO,Value", "2019,A,1"), "latest value, from 2019.")
  expect_signal(read("GEO,Value", "A,1"), "no column time")
  expect_signal(read("TIME,GEO,Value", "2019,A,1", "2019,A,2"), "line 3 of counts.csv repeats A")
})
