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
