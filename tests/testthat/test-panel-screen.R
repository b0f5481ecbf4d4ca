days <- as.Date("2020-03-01") + 0:39
daily <- data.frame(region = "A", date = days, cases = rep(c(5, 9, 4, 7), 10L))

test_that("counts of the wrong kind get a warning, and those of the right kind none", {
  totals <- transform(daily, cases = cumsum(cases))
  expect_warning(epi_panel(totals), "cumulative = TRUE")
  expect_warning(epi_panel(daily, cumulative = TRUE), "cumulative = FALSE")
  expect_warning(epi_panel(stats::setNames(daily, c("region", "date", "cum_cases"))), "often fall")
  expect_silent(epi_panel(daily))
  expect_silent(epi_panel(totals, cumulative = TRUE))
})

test_that("a mistyped year is named", {
  typed <- function(date) replace(daily, "date", list(replace(format(days), 7L, date)))
  expect_refusal(epi_panel(typed("2202-03-07")), "A on 2202-03-07")
  expect_refusal(epi_panel(typed("2002-03-07")), "row 7")
  expect_warning(epi_panel(typed("2021-03-07")), "2021-03-07")
  expect_silent(epi_panel(transform(daily, date = days + rep(c(0, 700), each = 20L))))
})

test_that("a recount is flagged once and left as it is", {
  panel <- epi_panel(transform(daily, deaths = replace(rep(2, 40L), 25L, 150)))
  expect_equal(as.list(repairs(epi_panel(panel)))[1:5], list(
    region = "A", date = days[25L], variable = "deaths", before = 150, after = 150
  ))
  expect_equal(panel$deaths[25L], 150)
})

test_that("weekly reports and a report after a gap are not recounts", {
  weekly <- transform(daily, deaths = rep_len(c(70, rep(0, 6L)), 40L))
  expect_equal(nrow(repairs(epi_panel(weekly))), 0L)
  gap <- transform(daily, deaths = replace(rep(2, 40L), 30L, 40))[-(11:29), ]
  expect_equal(nrow(repairs(epi_panel(gap))), 0L)
})

test_that("a respelled region gets a warning", {
  expect_warning(epi_panel(transform(daily, region = rep(c("York", "york"), 20L))), "spell")
})

test_that("a panel past the limit is refused", {
  sparse <- data.frame(region = 1:8000, date = days[1L] + 1:8000, cases = 1)
  expect_refusal(epi_panel(sparse), "50,000,000")
  withr::local_options(epispread.max_cells = 39)
  expect_refusal(epi_panel(daily), "max_cells")
})
