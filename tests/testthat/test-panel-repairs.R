test_that("every changed value is listed with its reason", {
  panel <- one_region(c(4, 10, -4, 5), days = c(1, 2, 3, 5))
  expect_message(cleaned <- clean_panel(panel), "Repaired 3 values in 1 region")
  log <- repairs(cleaned)
  expect_named(log, c("region", "date", "variable", "before", "after", "reason"))
  expect_equal(log$before, c(10, -4, NA))
  expect_equal(log$after, c(6, 0, 0))
  expect_equal(log$reason, c("backfilled correction", "negative count", "missing report"))
  expect_equal(nrow(repairs(panel)), 0)
  expect_equal(repairs(clean_panel(cleaned)), log)
  expect_equal(repairs(cleaned[4:5, ])$reason, "missing report")
})

test_that("a correction that zeroes more than a week is warned of", {
  clean <- function(cases) suppressMessages(clean_panel(one_region(cases)))
  expect_warning(clean(c(9, rep(1, 8), -8)), "A cases from 2020-03-02 to 2020-03-09")
  expect_no_warning(clean(c(9, rep(1, 7), -7)))
  expect_no_warning(clean(c(9, rep(0, 20), -1)))
})

test_that("Campania's correction of June 2020 is found in the real file", {
  panel <- quietly(read_panel(real_file("dpc", "regions-2020-07-17.csv")))
  expect_warning(cleaned <- suppressMessages(clean_panel(panel)), "CAM cases")
  log <- repairs(cleaned)
  expect_equal(log$before[log$region == "CAM" & log$date == "2020-06-12" &
    log$variable == "cases"], -229)
})

test_that("a corrected opening total is listed on its own date, and stays listed", {
  cleaned <- quietly(clean_panel(one_region(c(10, 12, 7), days = 7 * 1:3, cumulative = TRUE)))
  opening <- repairs(cleaned)[1, -1]
  expect_same(opening, list(march(7), "cum_cases", 10, 7, "opening total corrected"))
  expect_equal(repairs(cleaned[3, ])$date, march(c(7, 21)))
  expect_equal(repairs(cleaned[1:2, ])$date, march(c(7, 14)))
})

test_that("each correction is judged alone, and in days", {
  said <- function(...) signals_of(clean_panel(one_region(...)))
  expect_no_match(said(c(9, rep(1, 4), -4, 9, rep(1, 4), -4)), "zeroed")
  expect_match(said(c(9, 1, 1, -2), 7 * 1:4), "A cases from 2020-03-14 to 2020-03-21.")
})

test_that("undoing a cleaning restores each region and count that the panel still has", {
  data <- transform(regions_table(A = c(4, -1), B = c(6, -2)), deaths = c(3, -3, 1, 1))
  cleaned <- quietly(clean_panel(data))
  expect_same(as_published(cleaned)[names(data)], data)
  expect_equal(as_published(cleaned[3:4, ])$cum_cases, c(6, 4))
  expect_equal(nrow(repairs(as_published(cleaned))), 0)
})

test_that("the message counts the faults behind the repairs", {
  expect_signal(
    clean_panel(one_region(c(5, 6, -2, NA, 4, NA, 3))),
    "Repaired 4 values in 1 region, because of 1 negative count and 2 missing counts."
  )
})
