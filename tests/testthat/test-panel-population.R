test_that("growth compounds by calendar year and by the share of the last", {
  expect_equal(
    project_population(1e6, "2019-01-01", "2020-02-24", c(-0.0013, -0.0015)),
    1e6 * (1 - 0.0013) * (1 - 0.0015)^(54 / 366)
  )
  expect_refusal(project_population(1, "2020-01-01", "2019-01-01", 0), "before")
})

test_that("the last growth rate holds for later years, and nothing grows in no time", {
  expect_equal(
    project_population(c(0, 100), "2019-12-01", "2022-01-01", c(0.5, 0.1)),
    c(0, 100) * 1.5^(31 / 365) * 1.1^2
  )
  expect_equal(project_population(7, "2020-05-05", "2020-05-05", 0.5), 7)
  expect_signal(project_population(7, "2020-05-05", "2020-05-05", -1), "(above -1)")
})

test_that("a population holds one person and its cases, and outlasts its deaths", {
  rows <- regions_table(A = 1:2)
  expect_false(signals(check_people(rows, c(1, 5), c(0, 5), NULL)))
  expect_signal(check_people(rows, c(1, 0.9), c(0, 0), NULL), "population for A on 2020-03-02.")
  expect_equal(living(cbind(rows, population = 5, cum_deaths = 3:4), NULL), c(2, 1))
  expect_signal(living(cbind(rows, population = 5, cum_deaths = 4:5), NULL), "for A on 2020-03-02.")
})
