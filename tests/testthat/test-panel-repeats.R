test_that("strata add up as aggregate() has them, with their populations", {
  data <- by_strata()[-5, ]
  panel <- epi_panel(data, sum_over = c("age", "sex"))
  expect_equal(panel$cases, aggregate(cases ~ date + region, data, sum)$cases)
  expect_equal(unique(panel$population), 1e5)
  data$cases[1] <- NA
  expect_warning(epi_panel(data, sum_over = c("age", "sex")), "unknown part: A on 2021-03-01")
  expect_refusal(epi_panel(data, sum_over = "cases"), "strata")
})

test_that("rows that nothing tells apart are named, and can be dropped or summed", {
  data <- data.frame(date = as.Date("2021-03-01") + c(0, 1, 1, 2), cases = c(3, 4, 4, 5))
  expect_refusal(read_panel(data), "2021-03-02")
  expect_equal(following_advice(data)$cases, c(3, 4, 5))
  expect_equal(read_panel(data, repeats = "sum")$cases, c(3, 8, 5))
})
