test_that("the fan chart pairs levels, and draws any horizon and set of levels", {
  band <- ggplot2::layer_data(autoplot(small_forecast(), regions = "A"), 1)
  expect_equal(c(band$ymin, band$ymax), c(11, 21, 13, 23))
  withr::local_pdf(NULL)
  expect_silent(print(autoplot(small_forecast(horizon = 1))))
  expect_silent(print(autoplot(small_forecast(quantiles = 0.3), history = 0)))
  expect_silent(print(autoplot(small_forecast(quantiles = c(0.1, 0.9)))))
  expect_refusal(autoplot(small_forecast(), regions = "Z"), "regions")
})

test_that("estimates are drawn, even where there are none", {
  counts <- cbind(wave_counts(30, 100), 0)
  panel <- counts_panel(counts, counts %/% 50)
  withr::local_pdf(NULL)
  expect_silent(print(autoplot(case_fatality(panel))))
  expect_silent(print(autoplot(reproduction_number(panel))))
  expect_silent(print(autoplot(reproduction_number(panel), regions = "R02")))
})
