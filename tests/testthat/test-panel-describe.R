test_that("the statistics are those of the known values", {
  panel <- simulate_panel(2, 20, seed = 1)
  panel$rain <- c(NA, seq_len(39))
  table <- summary(panel)
  expect_same(unlist(table[table$variable == "rain", -1]), c(39, 1, 20, sd(1:39), 1, 20, 39))
  expect_false("cum_cases" %in% table$variable)
  expect_same(summary(panel, "cases", "region")$mean, c(tapply(panel$cases, panel$region, mean)))
  expect_refusal(summary(panel, "region"), "variables")
})

test_that("logicals are described, matrices are not, and an empty column has no mean", {
  panel <- one_region(1:2)
  panel[c("wet", "one", "none")] <- list(c(TRUE, FALSE), c(NA, 3), NA)
  panel$both <- diag(2)
  table <- summary(panel)
  expect_equal(table$variable, c("cases", "wet", "one", "none"))
  expect_identical(table$mean, c(1.5, 0.5, 3, NA))
  expect_false(is.nan(table$mean[4]))
})
