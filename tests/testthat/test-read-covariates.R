test_that("the mobility report gives regional rows, and Trentino-South Tyrol serves two", {
  file <- text_file(c(
    "country_region,sub_region_1,sub_region_2,date,parks_percent_change_from_baseline",
    "Italy,,,2020-03-01,1", "Italy,Lombardy,,2020-03-01,-20", "Italy,Lombardy,Milan,2020-03-01,9",
    "Italy,Trentino-South Tyrol,,2020-03-01,5", "Italy,Aosta,,2020-03-01,"
  ))
  expect_message(data <- read_covariates(file), "VDA on 2020-03-01")
  expect_named(data, c("region", "date", "parks"))
  expect_equal(data$region, c("BZ", "LOM", "TN", "VDA"))
  expect_equal(data$parks, c(5, -20, 5, NA))
  world <- text_file(c(readLines(file), "France,Corsica,,2020-03-01,3"))
  expect_refusal(read_covariates(world), "one country")
})

test_that("a plain table is read by region or by date", {
  expect_equal(read_covariates(text_file(c("Regione;age", "Lazio;45,5")))$age, 45.5)
  dated <- text_file(c("date,rain", "01/03/2020,2"))
  expect_equal(read_covariates(dated, date_order = "dmy")$date, as.Date("2020-03-01"))
  expect_refusal(read_covariates(text_file(c("a,b", "1,2"))), "region")
  expect_refusal(read_covariates(NA))
})

test_that("the real files match the 21 regions", {
  read <- function(name) suppressMessages(read_covariates(real_file("covariates", name)))
  mobility <- read("google-mobility-IT.csv.gz")
  raw <- utils::read.csv(real_file("covariates", "google-mobility-IT.csv.gz"))
  expect_setequal(mobility$region, italy_regions()$region)
  expect_equal(
    mobility$workplaces[mobility$region == "LOM"],
    raw$workplaces_percent_change_from_baseline[raw$iso_3166_2_code == "IT-25"]
  )
  rates <- read("eurostat-export-death-rates.csv")
  expect_equal(rates$pneumonia[rates$region == "SAR"], 12.87)
  for (data in list(rates, read("eurostat-regions.csv"))) {
    expect_length(intersect(data$region, italy_regions()$region), 21L)
  }
})

test_that("the days without a row of the mobility report are counted", {
  header <- "country_region,sub_region_1,date,parks_percent_change_from_baseline"
  rows <- paste0("Spain,", c("Murcia,2020-03-01", "Murcia,2020-03-02", "Ceuta,2020-03-02"), ",1")
  said <- function(rows) signals_of(read_covariates(text_file(c(header, rows))))
  expect_equal(said(rows), "The report lacks 1 of its daily regional rows.")
  expect_equal(said(rows[1:2]), "")
  expect_match(said("Spain,,2020-03-01,1"), "one country, not of 0")
})

test_that("a table is not Eurostat's for one name alone, and files must share their columns", {
  plain <- text_file(c("region,value,2019", "A,1,2"))
  expect_named(read_covariates(plain), c("region", "value", "2019"))
  files <- c(text_file(c("region,x", "A,1")), text_file(c("region,y", "A,1")))
  expect_signal(read_covariates(files), "differ in their columns")
})

test_that("a covariate is read from wide tables, and from long ones with other names", {
  expected <- list(rep(c("Ohio", "Utah"), 2), march(c(1, 1, 2, 2)), c(0, 1.5, 2, 3))
  read <- function(..., arguments = list()) {
    data <- quietly(do.call(read_covariates, c(text_file(c(...), "Stay home.csv"), arguments)))
    take_rows(data[c("region", "date", "stay_home")], order(data$date, data$region))
  }
  oxford <- c("country_name,region_code,region_name,01Mar2020,02Mar2020", "US,OH,Ohio,0,2")
  expect_same(read(oxford, "US,UT,Utah,1.5,3"), expected)
  expect_same(read("day,Ohio,Utah", "2020-03-01,0,1.5", "2020-03-02,2,3"), expected)
  long <- c("State,When,stay_home", do.call(paste, c(expected, sep = ",")))
  expect_same(read(long), expected)
  towns <- text_file(c("date,A,B", "2020-03-01,0,1.5"))
  expect_equal(quietly(read_covariates(towns, name = "rain"))$rain, c(0, 1.5))
  panel <- epi_panel(regions_table(A = 1, B = 1))
  expect_warning(add_covariates(panel, read_covariates(towns)), "`name`")
})
