test_that("the statistics are those of the known values", {
  panel <- simulate_panel(2, 20, seed = 1)
  panel$rain <- c(NA, seq_len(39))
  table <- summary(panel)
  expect_same(unlist(table[table$variable == "rain", -1]), c(39, 1, 20, sd(1:39), 1, 20, 39))
  expect_false("cum_cases" %in% table$variable)
  expect_same(summary(panel, "cases", "region")$mean, c(tapply(panel$cases, panel$region, mean)))
  expect_refusal(summary(panel, "region"), "variables")
})
