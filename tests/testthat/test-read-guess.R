test_that("columns with unusual names are found by what they hold", {
  data <- simulated_counts()
  odd <- stats::setNames(data, c("Health district", "Specimen taken", "Daily positive results"))
  odd[c("Cumulative positive results", "Positive rate")] <- list(1, 0.5)
  expect_equal(read_quietly(odd)[1:4], epi_panel(data))
  odd$`Positive on retest` <- 1
  expect_equal(following_advice(odd)$cases, data$cases)
})

test_that("the finest column of places is the region, with its parent where names recur", {
  data <- simulated_counts(c("Lee", "Clay", "Lee2"))
  data$state <- rep(c("IA", "IA", "TX"), each = 40)
  names(data)[1] <- "county"
  expect_equal(unique(read_quietly(data)$region), c("Clay", "Lee", "Lee2"))
  data$county[data$state == "TX"] <- "Lee"
  data <- rbind(data, transform(data[1:40, ], county = "Polk"))
  expect_setequal(read_quietly(data)$region, c("Clay, IA", "Lee, IA", "Lee, TX", "Polk, IA"))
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

test_that("real surveillance files give their sums, unaided or by the first advice", {
  check <- function(name, regions, cases, read = read_quietly, ...) {
    panel <- read(Sys.glob(real_file("surveillance", paste0(name, ".*"))), ...)
    expect_equal(c(length(unique(panel$region)), sum(panel$cases, na.rm = TRUE)), c(regions, cases))
    panel
  }
  check("owid-mpox", 107, 70976)
  check("who-daily", 216, 9296202)
  check("ecdc-weekly", 45, 1591863)
  # Both are by date of test, and end on incomplete days.
  expect_warning(check("sciensano-age-sex", 11, 485974, following_advice), "incomplete")
  upper <- list("Area type" = "Upper tier local authority")
  expect_refusal(check("phe-cases"), "Upper tier local authority.+ [(]150[)]")
  expect_warning(check("phe-cases", 150, 145708, where = upper), "incomplete")
  expect_equal(sum(check("india-states", 38, 604708)$deaths), 17849)
  weeks <- list(
    check("rki-influenza", 16, 1368191, following_advice), check("infodengue-fortaleza", 1, 271916),
    check("cdc-ilinet", 10, 12648121, following_advice)
  )
  for (i in 1:3) {
    expect_equal(diff(unclass(sort(unique(weeks[[i]]$date)))), rep(7, c(338, 575, 1179)[i] - 1))
  }
  months <- check("who-measles-monthly", 193, 3093274, read = function(file) {
    quietly(read_panel(file, cases = "measles_total"))
  })
  expect_equal(c(nrow(months), panel_index(months)$period), c(22780, month_days))
  ebola <- following_advice(real_file("surveillance", "ebola-countries.csv.gz"))
  guinea <- subset(ebola, region == "Guinea" & date == max(date))
  expect_equal(c(guinea$cum_cases, guinea$cum_deaths), c(2776, 1786))
  spain <- following_advice(real_file("surveillance", "isciii-regions.csv.gz"))
  expect_gt(tail(reproduction_number(quietly(aggregate_regions(spain)))$estimate, 1), 0.9)
})

test_that("a date is found in parts, in labelled weeks, or in the column with most dates", {
  dates <- function(...) format(read_quietly(data.frame(..., cases = 1:2))$date)
  expect_equal(dates(year = 2020, month = 3, day = 1:2), c("2020-03-01", "2020-03-02"))
  expect_equal(dates(year = 2020, month = 3:4), c("2020-03-01", "2020-04-01"))
  expect_equal(dates(year = 2020:2021), c("2020-01-01", "2021-01-01"))
  expect_equal(dates(epiweek = 202010:202011), c("2020-03-01", "2020-03-08"))
  expect_equal(dates(made = march(9), onset = march(1:2)), c("2020-03-01", "2020-03-02"))
  expect_equal(guess_date(data.frame(made = march(c(8, 9)), onset = march(1:4))), "onset")
  expect_null(guess_date(data.frame(made = march(c(7:9, 9)), onset = march(1:4))))
})

test_that("a name is preferred to a code less than twice as fine, and needs no idle parent", {
  region <- function(...) {
    table <- data.frame(date = march(1), ...)
    guess_region(table, "date", names(table)[-1], column_aliases$region)
  }
  codes <- paste0("X", 11:15)
  expect_equal(region(district_name = c("a", "a", "b", "b", "c"), nuts = codes), "district_name")
  expect_equal(region(district_name = c("a", "a", "b", "b", "b"), nuts = codes), "nuts")
  expect_null(region(region = c("A", "B"), city = c("a", "b")))
  expect_null(region(region = c("A", "A"), city = "a"))
  expect_true(needs_parent(data.frame(town = c("a", NA), state = c("A", "B")), "town", "state"))
  unassigned <- data.frame(town = c("a", NA, NA), state = c("A", "A", NA))
  expect_false(needs_parent(unassigned, "town", "state"))
})

test_that("cases and deaths are guessed only where one column fits, new counts before totals", {
  guess <- function(..., roles = character()) {
    guess_counts(stats::setNames(data.frame(as.list(seq_along(c(...)))), c(...)), roles)
  }
  expect_equal(guess("n_cases", "positive_tests"), c(cases = "n_cases"))
  expect_equal(
    guess("lab_cases", "cum_lab_cases", "lab_deaths", "cum_lab_deaths", "death_rate"),
    c(cases = "lab_cases", deaths = "lab_deaths")
  )
  expect_equal(
    guess("cum_lab_cases", "cum_lab_deaths", "cum_death_rate"),
    c(cum_cases = "cum_lab_cases", cum_deaths = "cum_lab_deaths")
  )
  expect_null(guess("lab_cases", "home_cases", "cum_lab_cases", "lab_deaths"))
  found <- guess("lab_cases", "n", "icu_deaths", roles = c(deaths = "d"))
  expect_equal(found, c(cases = "lab_cases"))
})

test_that("a status names each count once, in at least two fifths of its values", {
  status <- function(...) status_column(data.frame(type = c(...)))
  expect_equal(status("cases", "deaths", "a", "b", "c"), "type")
  expect_null(status("cases", "a", "b"))
  expect_null(status("cases", "confirmed"))
  data <- data.frame(date = march(1), type = c("cases", "deaths", "active"), total_cases = 3:1)
  expect_signal(panel <- read_panel(data), "Set aside active: a panel has no such count.")
  expect_equal(c(panel$cum_cases, panel$cum_deaths), c(3, 2))
})

test_that("the columns that the user joins are matched in any case", {
  data <- data.frame(Town = "Lee", State = "Iowa", date = march(1), cases = 1)
  expect_equal(read_panel(data, region = c("town", "state"))$region, "Lee, Iowa")
})
