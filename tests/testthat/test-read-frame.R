test_that("epi_panel() guesses nothing, and has the arguments of read_panel() for the rest", {
  data <- simulated_counts()
  expect_warning(panel <- epi_panel(as_totals(data)), "cumulative = TRUE")
  expect_equal(panel$cases, as_totals(data)$cases)
  expect_equal(quietly(epi_panel(as_totals(data), cumulative = NULL))$cum_cases, panel$cases)
  expect_equal(quietly(epi_panel(as_wide(data), columns = c("A", "B", "C"))), epi_panel(data))
  expect_refusal(epi_panel(stats::setNames(data, c("Region", "date", "cases"))), "\"Region\"")
  expect_equal(panel_spec(epi_panel(cbind(data, deaths = 1)))$columns$role[4], "deaths")
})
