test_that("a few misdated rows move back, whatever the period and however far they strayed", {
  calendars <- list(
    as.Date("2023-01-01") + 7 * 0:19, as.Date("2023-01-01") + 14 * 0:19,
    seq(as.Date("2020-01-01"), by = "month", length.out = 20),
    seq(as.Date("2020-02-01"), by = "month", length.out = 20) - 1
  )
  withr::local_seed(1)
  for (dates in calendars) {
    for (trial in 1:3) {
      rows <- sample(seq(2, 18, by = 4), 2)
      strayed <- replace(dates, rows, dates[rows] + sample(c(-5:-1, 1:5), 2))
      expect_message(panel <- epi_panel(data.frame(date = strayed, cases = 100), NULL), "Moved 2")
      expect_equal(panel$date, dates)
      expect_equal(repairs(panel)$before, as.double(sort(strayed[rows])))
    }
  }
})

test_that("a series that is daily for a time keeps its dates, and cleaning says what it does", {
  panel <- one_region(rep(9:10, 15), days = c(1:7, 7 * 2:24))
  expect_equal(as.double(panel$date - panel$date[1]) + 1, c(1:7, 7 * 2:24))
  expect_warning(suppressMessages(clean_panel(panel)), class = "epispread_coarse")
  expect_refusal(forecast_incidence(panel), "aggregate_dates")
})

test_that("absent rows can be zeros, as xtabs() has them", {
  data <- simulated_counts(days = 20)[-c(1:2, 7, 35:40), ]
  expect_message(panel <- epi_panel(data), "stop early.*B on 2021-03-14.*absent = \"zero\"")
  expect_message(forecast_incidence(panel), "B on 2021-03-14")
  panel <- epi_panel(data, absent = "zero")
  table <- xtabs(cases ~ date + region, data)
  expect_equal(panel$cases, as.vector(table))
  expect_equal(panel$cum_cases, as.vector(apply(table, 2, cumsum)))
  totals <- transform(data, cases = ave(cases, region, FUN = cumsum))
  filled <- epi_panel(totals, cumulative = TRUE, absent = "zero")
  expect_equal(filled$cum_cases, panel$cum_cases)
  expect_equal(filled$cases[1:20], panel$cases[1:20])
})

test_that("a line list is counted, and its other columns never become regions", {
  lines <- c("date,id,age", "2021-03-01,1,34", "2021-03-03,2,61", "2021-03-04,3,8")
  panel <- following_advice(text_file(lines))
  expect_equal(panel$cases, c(1, 0, 1, 1))
  expect_named(panel, c("region", "date", "cases", "cum_cases"))
  people <- simulated_counts(days = 9)
  people <- people[rep(seq_len(nrow(people)), people$cases), c("region", "date")]
  expect_equal(epi_panel(people, cases = NULL), epi_panel(simulated_counts(days = 9)))
  expect_equal(read_panel(simulated_counts(), cases = NULL), epi_panel(simulated_counts()))
})
