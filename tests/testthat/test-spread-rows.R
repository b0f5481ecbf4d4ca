test_that("without a baseline, rows that no case precedes are left out aloud", {
  panel <- one_region(c(3, 0, 2, 4, 0, 0, 1, 5, 6, 2))
  model <- plain_model(baseline = NULL, family = "negbin")
  expect_message(fit <- fit_spread(panel, model), "3 rows.*their 3 cases")
  expect_equal(fit$rows, c(2, 4, 5, 8, 9, 10))
})
