test_that("columns with unusual names are found by what they hold", {
  data <- simulated_counts()
  odd <- stats::setNames(data, c("Health district", "Specimen taken", "Daily positive results"))
  odd[c("Cumulative positive results", "Positive rate")] <- list(1, 0.5)
  expect_equal(read_quietly(odd)[1:4], epi_panel(data))
  odd$`Positive on retest` <- 1
  expect_equal(following_advice(odd)$cases, data$cases)
})

test_that("counts are told apart by a status, in long and wide tables, or by their headers", {
  expected <- epi_panel(data.frame(
    region = rep(c("A", "B"), each = 2), date = as.Date("2021-03-01") + 0:1,
    cases = c(9, 8, 4, 6), deaths = c(1, 0, 0, 1)
  ))
  files <- list(
    c(
      "Date,Status,A,B", "2021-03-01,Confirmed,9,4", "2021-03-01,Deceased,1,0",
      "2021-03-02,Confirmed,8,6", "2021-03-02,Deceased,0,1", "2021-03-02,Active,7,7"
    ),
    c("Date,Day,Cases_A,Cases_B,Deaths_A,Deaths_B", "2021-03-01,0,9,4,1,0", "2021-03-02,1,8,6,0,1"),
    c("Date,A cases,A deaths,B cases,B deaths", "2021-03-01,9,1,4,0", "2021-03-02,8,0,6,1"),
    c(
      "region,type,2021-03-01,2021-03-02", "A,cases,9,8", "A,deaths,1,0", "B,cases,4,6",
      "B,deaths,0,1"
    ),
    c("region,date,type,value", with(expected, paste(
      region, date, rep(c("confirmed", "death"), each = 4), c(cases, deaths),
      sep = ","
    )))
  )
  for (lines in files) expect_equal(read_quietly(text_file(lines)), expected)
})

test_that("deaths or admissions alone can be modelled", {
  data <- simulated_counts()
  admissions <- stats::setNames(data, c("region", "date", "admissions"))
  expect_equal(read_quietly(admissions), epi_panel(data))
  deaths <- read_quietly(stats::setNames(data, c("region", "date", "deaths")))
  for (model in list(forecast_incidence, fit_spread, fit_diffusion, reproduction_number)) {
    expect_refusal(model(deaths), "epi_panel\\(panel, cases = \"deaths\"\\)")
  }
  modelled <- epi_panel(deaths, cases = "deaths")
  expect_equal(forecast_incidence(modelled), forecast_incidence(data))
})

test_that("a status names each count once, in at least two fifths of its values", {
  status <- function(...) status_column(data.frame(type = c(...)))
  expect_equal(status("cases", "deaths", "a", "b", "c"), "type")
  expect_null(status("cases", "a", "b"))
  expect_null(status("cases", "confirmed"))
  data <- data.frame(date = march(1), type = c("cases", "deaths", "active"), total_cases = 3:1)
  expect_signal(panel <- read_panel(data), "Set aside active: a panel holds cases, deaths")
  expect_equal(c(panel$cum_cases, panel$cum_deaths), c(3, 2))
})


test_that("a fragment of a name wins only with a warning, which names the others", {
  file <- input_file("admissions-as-cases")
  expect_warning(panel <- read_quietly(file), "could also be hospital_admissions")
  expect_equal(regions_and_cases(panel), c(3, 3820))
  expect_equal(following_advice(file), panel)
  expect_equal(role_of(file, c("reported_new", "hospital_admissions")), c("cases?", "other"))
})

test_that("a whole name, or the only column of whole numbers, is certain", {
  data <- simulated_counts()
  named <- function(name, ...) cbind(stats::setNames(data, c("region", "date", name)), ...)
  for (name in c("num_casos", "Daily lab-confirmed cases", "NumberOfCases", "Fallzahl")) {
    expect_equal(role_of(named(name, beds = 7), name), "cases")
  }
  expect_equal(role_of(named("gevallen", rain = 0.5), "gevallen"), "cases")
  expect_equal(role_of(named("flu_cases", beds = 7), "flu_cases"), "cases?")
  expect_refusal(read_panel(named("gevallen", bedden = 7)), "cases = \"gevallen\".*\"bedden\"")
  expect_equal(sum(read_quietly(input_file("deceased-ignored"))$deaths), 135)
})

test_that("new counts go before their totals, and other measures are not the cases", {
  data <- stats::setNames(simulated_counts(), c("region", "date", "flu_cases"))
  data[c("cum_flu_cases", "flu_deaths")] <- list(as_totals(simulated_counts())$cases, 1)
  expect_equal(role_of(data, names(data)[3:5]), c("cases", "other", "deaths"))
  expect_equal(read_quietly(data[-3])$cum_cases, data$cum_flu_cases)
  weather <- data.frame(date = march(1:5), deaths = c(3, 1, 4, 1, 5), temperature = 9:5)
  expect_equal(following_advice(weather)$cases, weather$deaths)
  expect_refusal(read_panel(weather[-2]), "no column cases")
})

test_that("rows are counted first only where they look like cases", {
  expect_equal(regions_and_cases(following_advice(input_file("infector-as-cases"))), c(1, 20))
  people <- data.frame(date = march(c(1, 2, 2, 3, 3, 3)), weight = 60.5 + 1:6)
  expect_equal(following_advice(people)$cases, 1:3)
  rates <- transform(simulated_counts(), a = cases / 7, b = cases / 9, cases = NULL)
  expect_equal(following_advice(rates)$cases, rates$a)
  expect_no_match(signals_of(read_panel(rates)), "cases = NULL")
})

test_that("the number of a case is not a number of cases", {
  people <- data.frame(CaseNumber = 1:30, date = march(rep(1:4, c(3, 6, 9, 12))), age = 20:49)
  expect_equal(following_advice(people)$cases, c(3, 6, 9, 12))
})
