triangle <- data.frame(
  date = march(c(1, 8, 15)), d0 = c(10, 12, 9), d1 = c(5, 4, NA), d2 = c(-1, NA, NA)
)

test_that("a triangle of added cases, or of the counts so far, is a panel with its versions", {
  so_far <- transform(triangle, d1 = d0 + d1, d2 = d0 + d1 + d2)
  for (data in list(triangle, so_far)) {
    panel <- read_quietly(data)
    expect_equal(panel$cases, c(14, 16, 9))
    expect_same(panel_spec(panel)$versions[-1], list(
      march(c(1, 1, 1, 8, 8, 15)), march(c(1, 8, 15, 8, 15, 15)), c(10, 15, 14, 12, 16, 9)
    ))
  }
})

test_that("numbered columns are a triangle only by their shape, or on request", {
  full <- replace(triangle, is.na(triangle), 0)
  expect_null(panel_spec(read_quietly(full))$versions)
  expect_equal(read_quietly(full, "triangle")$cases, c(14, 16, 9))
  expect_refusal(read_panel(full[1:3], "triangle"), "three delays")
})

test_that("the real triangle has the sums of its rows, and its first reports", {
  file <- real_file("surveillance", "pneumococcus-triangle.csv.gz")
  raw <- subset(utils::read.csv(file), location == "DE-BY")
  panel <- following_advice(file)
  expect_equal(panel$cases[panel$region == "DE-BY"], unname(rowSums(raw[-(1:5)], na.rm = TRUE)))
  first <- subset(panel_spec(panel)$versions, region == "DE-BY" & as_of == date)
  expect_equal(first$cases, raw$value_.1w)
})

test_that("numbered places are no triangle, and one that still rises steeply is a guess", {
  wards <- as_wide(simulated_counts(paste("Ward", 1:4)))
  wards[40, 4:5] <- wards[39, 5] <- NA
  expect_equal(regions_and_cases(quietly(read_panel(wards)))[1], 4)
  rising <- transform(triangle, d1 = 3 * d0 + 0 * d1, d2 = 5 * d0 + 0 * d2)
  expect_warning(read_quietly(rising), "for the count so far")
  expect_equal(read_quietly(rising, repeats = "sum")$cases, c(90, 48, 9))
})
