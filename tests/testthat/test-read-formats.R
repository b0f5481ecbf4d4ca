test_that("Italian regions keep their ids across recodings and respellings", {
  early <- dpc_lines(1L, c("Bolzano", "Trento", "Friuli V. G."), c("04", "04", "06"))
  resaved <- gsub("(?<=\\d)\\.", ",", gsub(",", ";", dpc_lines(3L)), perl = TRUE)
  folder <- tempfile()
  text_file(early, "1.csv", folder)
  text_file(dpc_lines(2L), "2.csv", folder, "UTF-16LE")
  text_file(resaved, "3.csv", folder)
  panel <- read_panel(folder)
  expect_equal(panel$region, rep(c("BZ", "FVG", "TN"), each = 3L))
  expect_equal(panel$cases, c(NA, 3, 5, NA, 9, 15, NA, 6, 10))
  expect_equal(unique(panel$lat), 46.1234)
  expect_equal(panel$population[1L], 531178)
})

test_that("provinces keep Naples' code and lose the unallocated rows", {
  lines <- function(day, name) {
    c(
      paste0(
        "data,stato,codice_regione,denominazione_regione,codice_provincia,",
        "denominazione_provincia,sigla_provincia,totale_casi"
      ),
      paste0("2020-03-0", day, ",ITA,", c(
        "15,Campania,063,Napoli,NA,", "15,Campania,065,Salerno,SA,", "04,Trento,022,Trento,TN,",
        paste0("08,Emilia Romagna,040,", name, ",FC,"), "15,Campania,983,In fase di definizione,,"
      ), day * 1:5)
    )
  }
  files <- c(
    text_file(lines(1L, "Forli-Cesena"), "1.csv"),
    text_file(lines(2L, "Forl\u00ec-Cesena"), "2.csv", encoding = "CP1252")
  )
  expect_match(capture_messages(panel <- read_panel(files)), "2 rows", all = FALSE)
  expect_equal(unique(panel$region), c("Forl\u00ec-Cesena", "Napoli", "Salerno", "Trento"))
  expect_equal(unique(panel$code), c("FC", "NA", "SA", "TN"))
  regions <- suppressMessages(aggregate_regions(panel, "parent"))
  expect_equal(regions$cum_cases[regions$region == "CAM"], c(3, 6))
  expect_refusal(read_quietly(c(files, text_file(dpc_lines(1L)))), "different kinds")
})

test_that("the national file is one region", {
  lines <- c("data,stato,totale_casi", "2020-03-01,ITA,5", "2020-03-02,ITA,9")
  panel <- read_panel(text_file(lines))
  expect_equal(as.list(panel[2L, c("region", "cases", "population")]), list(
    region = "Italy", cases = 4, population = 60359546
  ))
})

test_that("Johns Hopkins' files join by key, and recoveries end where reporting does", {
  jhu <- function(name, ...) {
    header <- "Province/State,Country/Region,Lat,Long,1/30/20,1/31/20,2/1/20,2/2/20"
    text_file(c(header, ...), paste0("time_series_", name, ".csv"))
  }
  panel <- read_quietly(c(
    jhu("recovered", "North,Utopia,1,2,0,1,0,2", ",\"Korea, South\",3,4,20,30,0,0"),
    jhu("confirmed", ",\"Korea, South\",3.1,4,50,60,80,85", "North,Utopia,1,2,1,2,3,4")
  ))
  expect_equal(unique(panel$region), c("Korea, South", "North, Utopia"))
  expect_equal(panel$cases[1:4], c(NA, 10, 20, 5))
  expect_equal(panel$cum_recovered, c(20, 30, NA, NA, 0, 1, 0, 2))
  expect_equal(repairs(panel)$before, c(-30, 0))
  expect_equal(suppressMessages(clean_panel(panel))$recovered[1:4], c(NA, 10, NA, NA))
})

test_that("Johns Hopkins' US files name counties in full, and take the deaths' populations", {
  header <- "UID,iso2,iso3,code3,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key"
  places <- c(
    "1,US,USA,840,1001.0,Lake,Alba,US,32.5,-86.6,\"Lake, Alba, US\"",
    "2,US,USA,840,,Unassigned,Alba,US,0,0,\"Unassigned, Alba, US\"",
    "3,GU,GUM,316,66,,Isle,US,13.4,144.8,\"Isle, US\""
  )
  us <- function(name, ...) text_file(paste0(c(header, places), c(...)), paste0(name, "_US.csv"))
  panel <- read_quietly(c(
    us("time_series_covid19_confirmed", ",3/12/20,3/13/20", ",4,9", ",0,1", ",2,2"),
    us("time_series_covid19_deaths", ",Population,3/12/20,3/13/20", ",500,0,1", ",0,0,0", ",90,0,0")
  ))
  last <- panel[panel$date == "2020-03-13", ]
  expect_equal(last$region, c("Isle, US", "Lake, Alba, US", "Unassigned, Alba, US"))
  expect_equal(c(last$cases, last$deaths), c(0, 5, 1, 0, 1, 0))
  expect_equal(last$population, c(90, 500, NA))
  expect_equal(last$fips, c("00066", "01001", NA))
})

test_that("FIPS codes keep their zeros, and New York City needs none", {
  panel <- read_panel(text_file(c(
    "date,county,state,fips,cases,deaths", "2020-03-01,Autauga,Alabama,1001,1,0",
    "2020-03-01,New York City,New York,,7,0", "2020-03-02,New York City,New York,,9,1"
  )))
  expect_equal(panel$region[1:2], c("Autauga, Alabama", "New York City, New York"))
  expect_equal(panel$fips, c("01001", NA, NA))
  expect_equal(panel$cases, c(NA, NA, 2))
})

test_that("the ECDC's daily and weekly files are read", {
  daily <- read_panel(text_file(c(
    "dateRep,day,month,year,cases,deaths,countriesAndTerritories,geoId,popData2019",
    "02/04/2020,2,4,2020,3,0,Namibia,NA,2500000", "01/04/2020,1,4,2020,8,1,Namibia,NA,2500000"
  )))
  expect_equal(format(daily$date), c("2020-04-01", "2020-04-02"))
  expect_equal(as.list(daily[2L, c("cum_cases", "code")]), list(cum_cases = 11, code = "NA"))
  weekly <- read_panel(text_file(c(
    "dateRep,year_week,cases_weekly,deaths_weekly,countriesAndTerritories",
    "21/12/2020,2020-51,70,2,Malta", "14/12/2020,2020-50,60,1,Malta"
  )))
  expect_equal(panel_index(weekly)$period, 7L)
  later <- read_quietly(text_file(c(
    paste0(
      "country,country_code,continent,population,indicator,weekly_count,year_week,rate_14_day,",
      "cumulative_count,source"
    ),
    paste0("Malta,MLT,Europe,5e5,", c(
      "cases,60,2020-53,,60", "deaths,1,2020-53,,1", "cases,70,2021-01,26,130",
      "deaths,2,2021-01,6,3"
    ), ",\"Invented, weekly\""),
    "EU/EEA (total),,Europe,4e8,cases,9000,2021-01,2.2,9000,Invented"
  )))
  expect_equal(later[count_columns[1:2]], weekly[count_columns[1:2]])
  expect_equal(format(later$date), c("2020-12-28", "2021-01-04"))
})

test_that("the covid19italy data frames are read", {
  skip_if_not_installed("covid19italy")
  last_total <- function(data, column) sum(data[[column]][data$date == max(data$date)])
  regions <- covid19italy::italy_region
  expect_equal(last_total(read_panel(regions), "cum_deaths"), last_total(regions, "death"))
  national <- covid19italy::italy_total
  expect_equal(read_panel(national)$cum_tests, national$total_tests)
  expect_length(unique(read_quietly(covid19italy::italy_province)$region), 107L)
})

test_that("a format is known only by all of its marks, and yields to the user's region", {
  format_of <- function(..., roles = NULL) {
    public_format(stats::setNames(as.list(c(...)), c(...)), list(roles = roles))
  }
  expect_equal(format_of("data", "totale_casi", "stato"), "dpc")
  expect_equal(format_of("province_abb", "total_cases"), "dpc")
  expect_null(format_of("data", "totale_casi"))
  expect_null(format_of("Province/State", "Country/Region", "date"))
  expect_null(format_of("data", "totale_casi", "stato", "region", "cum_cases"))
  expect_null(format_of("data", "totale_casi", "stato", roles = c(region = "stato")))
})

test_that("codes from 800 are no province, and the others have three digits", {
  header <- "data,denominazione_regione,codice_provincia,denominazione_provincia,totale_casi"
  rows <- paste0("2020-03-01,Molise,", c("70,A", "799,B", "800,C", ",D"), ",1")
  panel <- read_lines(header, rows)
  expect_equal(panel$istat_code, c("070", "799", NA))
  expect_equal(panel$nuts1, rep("Sud", 3))
  expect_signal(read_lines(header, rows[3]), "No row of `file` belongs to a region")
  expect_false(signals(read_panel(text_file(c(header, rows[1])))))
  states <- read_lines("date,state,fips,cases,deaths", "2020-03-01,Utopia,1,1,0")
  expect_equal(states$fips, "01")
})

test_that("recoveries have stopped at a zero after 10, or at zeros that last to the end", {
  ended <- function(totals) {
    data <- transform(regions_table(A = 0 * totals), recovered = totals)
    quietly(end_recoveries(epi_panel(data, cumulative = TRUE)))$cum_recovered
  }
  expect_equal(ended(c(0, 10, 0, 12)), c(0, 10, NA, 12))
  expect_equal(ended(c(0, 9, 0, 12)), c(0, 9, 0, 12))
  expect_equal(ended(c(0, 1, 0, 0)), c(0, 1, NA, NA))
  expect_equal(ended(c(0, 0)), c(0, 0))
})
