days <- as.Date("2020-03-01") + 0:3

test_that("rows are sorted, and totals are differenced within regions", {
  data <- data.frame(
    where = c("B", "A", "B", "A", "A"), when = days[c(2, 4, 1, 1, 2)], n = c(9, 12, 5, 1, 4)
  )
  panel <- epi_panel(data, "where", "when", "n", cumulative = TRUE)
  expect_named(panel, c("region", "date", "cases", "cum_cases"))
  expect_equal(panel$date, days[c(1, 2, 4, 1, 2)])
  expect_equal(panel$cases, c(NA, 3, 8, NA, 4))
  expect_equal(epi_panel(data, "where", "when", "n")$cum_cases, c(1, 5, 17, 5, 14))
})

test_that("a column that loses its name is kept", {
  data <- data.frame(region = "A", date = days, cases = 1, cum_cases = 1:4, smooth = 2)
  panel <- epi_panel(data, cases = "smooth")
  expect_equal(panel$cum_cases, c(2, 4, 6, 8))
  expect_equal(panel$cases_original, rep(1, 4))
})

test_that("single series, numeric codes and totals alone are taken", {
  expect_equal(epi_panel(data.frame(date = days, cases = 1), NULL)$region, rep("Total", 4))
  expect_equal(epi_panel(data.frame(region = 1e5, date = days[1], cases = 1))$region, "100000")
  totals <- data.frame(region = "A", date = days, cum_cases = c(1, 3, 6, 7))
  expect_equal(epi_panel(totals)$cases, c(NA, 2, 3, 1))
})

test_that("a panel comes back the same from epi_panel() and from a file", {
  italian <- data.frame(region = "Trentino", date = days, cases = c(10, 14, 20, 17))
  italian <- epi_panel(italian, cumulative = TRUE)
  panels <- list(
    simulate_panel(seed = 1), italian, aggregate_regions(simulate_panel(seed = 2)),
    suppressMessages(clean_panel(italian, "proportional"))
  )
  for (panel in panels) {
    expect_identical(epi_panel(panel), panel)
    for (row_names in c(TRUE, FALSE)) {
      file <- tempfile()
      utils::write.csv(panel, file, row.names = row_names)
      expect_equal(expect_silent(read_panel(file)), panel, ignore_attr = "repairs")
      expect_equal(epi_panel(utils::read.csv(file)), panel, ignore_attr = "repairs")
    }
  }
})

test_that("bad input is refused with its place", {
  data <- data.frame(region = "A", date = days, cases = 1)
  expect_refusal(epi_panel(data[c(1:4, 2), ]), "A on 2020-03-02")
  expect_refusal(epi_panel(transform(data, cases = c(1, 1, Inf, 1))), "A on 2020-03-03")
  expect_refusal(epi_panel(transform(data, cases = "many")), "numeric")
  expect_refusal(epi_panel(transform(data, population = 0)), "population")
  expect_refusal(epi_panel(cbind(data, cases = 2)), "More than one")
  expect_refusal(epi_panel(data[0, ]), "no rows")
  for (argument in names(formals(epi_panel))) {
    for (bad in list(NA, "absent", character())) {
      if (argument == "na" && identical(bad, "absent")) next
      arguments <- list(data = data)
      arguments[argument] <- list(bad)
      expect_refusal(do.call(epi_panel, arguments))
    }
  }
})

test_that("a first column is dropped only if it is unnamed and holds row numbers", {
  kept <- function(x, name = "X") {
    data <- cbind(stats::setNames(data.frame(x), name), regions_table(A = 1:2))
    name %in% names(epi_panel(data))
  }
  expect_false(kept(0:1))
  expect_true(kept(0:1, "rank"))
  for (x in list(c(1, 1), c(-1, 1), c(1, 1.5), c("1", "2"))) expect_true(kept(x))
})

test_that("a table without cases says which count it has, and rows cannot be running totals", {
  data <- data.frame(region = "A", date = days, tests = 1, deaths = 2)
  expect_signal(panel <- epi_panel(data), "to model the deaths alone")
  expect_equal(panel$cases, rep(NA_real_, 4))
  expect_signal(epi_panel(data, cases = NULL, cumulative = TRUE), "cannot be cumulative")
})

test_that("totals that come with new counts are kept, unless the counts are called cumulative", {
  data <- data.frame(note = "a", region = "A", date = days, cases = 1:4, cum_cases = 11:14)
  expect_named(epi_panel(data), names(data))
  expect_named(epi_panel(data[-5]), c(names(data)[-1], "note"))
  expect_equal(epi_panel(data)$cum_cases, 11:14)
  expect_equal(epi_panel(data, cumulative = TRUE)$cum_cases, 1:4)
})

test_that("the size of a panel counts its regions times its periods", {
  withr::local_options(epispread.max_cells = 5)
  weekly <- data.frame(region = c("A", "A", "B"), date = march(c(1, 8, 15)), cases = 1)
  expect_signal(epi_panel(weekly), "A panel of 2 regions by 3 dates")
})
