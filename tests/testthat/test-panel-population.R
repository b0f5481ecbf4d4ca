test_that("growth compounds by calendar year and by the share of the last", {
  expect_equal(
    project_population(1e6, "2019-01-01", "2020-02-24", c(-0.0013, -0.0015)),
    1e6 * (1 - 0.0013) * (1 - 0.0015)^(54 / 366)
  )
  expect_refusal(project_population(1, "2020-01-01", "2019-01-01", 0), "before")
})
