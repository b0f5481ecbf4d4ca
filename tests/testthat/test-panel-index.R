test_that("any order of rows gives the same panel", {
  withr::local_seed(1)
  panel <- simulate_panel(days = 10, seed = 1)
  expect_identical(as_panel(panel[sample(nrow(panel)), ]), panel)
  expect_identical(as_panel(panel[order(-xtfrm(panel$region)), ]), panel)
})

test_that("faults that enter after construction are refused by region and date", {
  panel <- simulate_panel(days = 10, seed = 1)
  expect_refusal(as_panel(rbind(panel, panel[12, ])), "R2 on 2020-03-02")
  expect_refusal(as_panel(within(panel, tests[13] <- Inf)), "tests.*R2 on 2020-03-03")
  expect_refusal(as_panel(within(panel, date[5] <- NA)), "Row 5")
  expect_refusal(as_panel(within(panel, cases <- "1")), "numeric")
  expect_refusal(as_panel(panel[0, ]), "no rows")
  expect_refusal(as_panel(panel, needs = "rain"), "rain")
})

test_that("the period is the step that all dates share", {
  expect_equal(panel_index(one_region(1:3, days = c(1, 15, 36)))$period, 7)
  expect_equal(panel_index(one_region(1:3, days = c(1, 8, 9)))$period, 1)
})
