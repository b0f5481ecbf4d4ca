last_medians <- function(panel, ...) quietly(nowcast_incidence(panel, ..., 0.5, 1))$predicted
last_counts <- function(panel) panel$cases[panel$date == max(panel$date)]

test_that("final counts are not corrected by the versions of earlier ones", {
  versions <- half_late_versions()
  panel <- versioned_panel(versions)
  expect_equal(last_medians(panel, NULL), 2 * last_counts(panel), tolerance = 0.1)
  final <- transform(panel, cases = cases * (1 + (date == max(date))))
  for (given in list(NULL, versions)) {
    expect_signal(nowcast_incidence(final, given), "do not describe the cases of R01, R02, R03")
    expect_equal(last_medians(final, given), last_counts(final))
    ahead <- function(given) quietly(forecast_incidence(final, 1, versions = given))$predicted
    expect_equal(ahead(given), ahead(FALSE))
  }
})

test_that("only the regions that were changed go uncorrected", {
  panel <- versioned_panel(half_late_versions())
  before <- last_medians(panel, NULL)
  panel$cases[30] <- 410
  expect_signal(reproduction_number(panel), "do not describe the cases of R01, which")
  expect_equal(last_medians(panel, NULL), c(410, before[2:3]), tolerance = 0.02)
})

test_that("a corrected typo does not pass for a revision", {
  versions <- half_late_versions()
  typo <- versions$region == "R01" & versions$date == max(versions$date) - 14
  panel <- versioned_panel(transform(versions, cases = ifelse(typo, 100 * cases, cases)))
  panel$cases[28] <- max(versions$cases[typo])
  expect_signal(nowcast_incidence(panel), "R01 on 2021-08-09 differ from their last version")
  expect_equal(last_medians(panel, NULL), last_medians(versioned_panel(versions), NULL))
})

test_that("versions follow a change of each region's unit, without a warning", {
  versions <- half_late_versions()
  per_head <- function(x) transform(x, cases = cases / c(R01 = 83, R02 = 7, R03 = 19)[region])
  expect_silent(rates <- nowcast_incidence(per_head(versioned_panel(versions)), NULL, 0.5, 1))
  expect_equal(rates$predicted, last_medians(versioned_panel(per_head(versions)), NULL))
})

test_that("a newer download is corrected by the panel's own versions, with a warning", {
  versions <- half_late_versions()
  afresh <- versioned_panel(versions)
  older <- versioned_panel(versions[versions$as_of < max(versions$as_of), ])
  updated <- rbind(older[older$date < max(older$date), ], afresh[afresh$date >= max(older$date), ])
  expect_signal(nowcast_incidence(updated), "taken for a newer download")
  expect_equal(last_medians(updated, NULL), last_medians(afresh, NULL))
  expect_silent(nowcast_incidence(updated, panel_spec(updated)$versions))
})

test_that("versions of other dates, periods or counts are not used", {
  versions <- half_late_versions()
  panel <- versioned_panel(versions)
  daily <- reported_versions(final_counts(70, c(400, 400)), c(1, 1), period = 1)
  weekly <- quietly(aggregate_dates(versioned_panel(daily)))
  pairs <- list(
    list(transform(panel, date = date + 7), NULL), list(transform(panel, date = date + 3), NULL),
    list(transform(panel, date = date + 7), versions), list(weekly, daily),
    list(transform(panel, cases = cases %/% 10), versions),
    list(rbind(panel[1:3], data.frame(region = "R01", date = march(548), cases = 9)), NULL)
  )
  for (pair in pairs) {
    expect_signal(reproduction_number(pair[[1]], versions = pair[[2]]), "do not describe")
  }
  shifted <- pairs[[3]][[1]]
  expect_signal(backtest(shifted, "naive", horizon = 1, versions = versions), "do not describe")
})

test_that("versions may be older or newer than the counts that a user gives them with", {
  versions <- half_late_versions()
  older <- versions[versions$as_of < max(versions$as_of), ]
  plain <- function(versions) data.frame(as.list(versioned_panel(versions)[1:3]))
  expect_silent(newer <- nowcast_incidence(plain(versions), older, 0.5, 1))
  expect_equal(newer$predicted, 2 * last_counts(plain(versions)), tolerance = 0.1)
  expect_silent(earlier <- nowcast_incidence(plain(older), versions, 0.5, 1))
  expect_equal(earlier$predicted, last_medians(versioned_panel(older), NULL))
})

test_that("lost versions show in the data, until the user answers for them", {
  panel <- versioned_panel(half_late_versions())
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(panel, file, row.names = FALSE)
  lost <- quietly(list(read_panel(file), aggregate_regions(panel), data.frame(as.list(panel))))
  for (x in lost) {
    expect_signal(forecast_incidence(quietly(clean_panel(x)), 1), "has lost the earlier versions")
    expect_no_match(signals_of(forecast_incidence(x, 1, versions = FALSE)), "has lost")
  }
  expect_equal(last_medians(lost[[3]], panel_spec(panel)$versions), last_medians(panel, NULL))
})

test_that("a region without versions says nothing about the delays of a line list", {
  versions <- reported_versions(final_counts(60, c(3, 3, 3)), c(1, 2, 2, 1), period = 1)
  listed <- quietly(epi_panel(versions[versions$cases > 0, ], as_of = "as_of", absent = "zero"))
  changed <- transform(listed, cases = ifelse(region == "R03", 2 * cases + 1, cases))
  alone <- last_medians(listed[listed$region != "R03", ], NULL)
  expect_equal(last_medians(changed, NULL), c(alone, last_counts(changed)[3]))
})
