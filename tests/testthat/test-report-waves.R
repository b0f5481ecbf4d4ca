test_that("the first wave ends in the trough before the second", {
  day <- 1:300
  two_waves <- one_region(round(1e4 * dnorm(day, 60, 15) + 5e4 * dnorm(day, 200, 20) + 2))
  end <- as.numeric(first_wave(two_waves, 1L)[2] - as.Date("2020-02-29"))
  expect_true(end > 100 && end < 140)
  expect_equal(first_wave(two_waves[1:110, ], 1L), range(two_waves$date[1:110]))
  expect_equal(first_wave(two_waves[1:40, ], 1L), range(two_waves$date[1:40]))
})
