test_that("unusable counts and silent regions are reported", {
  counts <- wave_counts(70)
  counts[20:70, 2] <- NA
  counts[69, 1] <- -5
  expect_message(
    expect_warning(frame <- forecast_incidence(counts_panel(counts)), "R02"), "R01 on 2021-03-13"
  )
  expect_equal(unique(frame$region), c("R01", "R03"))
  expect_equal(failures(frame)$region, "R02")
  expect_refusal(forecast_incidence(counts_panel(rep(NA_real_, 9))), "no usable report")
  uneven <- data.frame(region = "A", date = as.Date("2020-01-01") + cumsum(11:19), cases = 1)
  expect_refusal(forecast_incidence(uneven), "evenly")
  expect_refusal(forecast_incidence(counts_panel(1:9)[1:3], scale = "rate"), "population")
})
