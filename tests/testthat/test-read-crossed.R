test_that("years by months, or by weeks, are one series either way round", {
  counts <- matrix(c(9, 4, 7) + rep(0:1, 18), 12, dimnames = list(month.abb, 2018:2020))
  expected <- epi_panel(ts(c(counts), start = 2018, frequency = 12))
  tables <- list(
    data.frame(Month = 1:12, counts), data.frame(m = month.name, counts, Total = rowSums(counts)),
    data.frame(Year = 2018:2020, t(counts))
  )
  for (data in tables) {
    panel <- read_quietly(data)
    expect_equal(panel, expected)
    expect_equal(quietly(do.call(read_panel, c(list(data), panel_spec(panel)$arguments))), expected)
  }
  weeks <- data.frame(Week = 1:53, X2019 = c(rep(1:2, 26), NA), X2020 = 3)
  expect_equal(diff(unclass(read_quietly(weeks)$date)), rep(7, 104))
})
