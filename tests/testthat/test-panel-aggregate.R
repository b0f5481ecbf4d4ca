test_that("sums by group equal those of tapply", {
  panel <- simulate_panel(days = 20, seed = 1)
  panel$side <- ifelse(panel$region < "R3", "west", "east")
  panel$lockdown <- panel$date > "2020-03-10"
  total <- aggregate_regions(panel, "side")
  expect_equal(total$cases, c(tapply(panel$cases, panel[c("date", "side")], sum)))
  expect_equal(total$cum_deaths, c(tapply(panel$cum_deaths, panel[c("date", "side")], sum)))
  expect_equal(unique(total$population), c(11e5, 3e5))
  expect_equal(sum(total$lockdown), 20)
  expect_message(whole <- aggregate_regions(panel), "side")
  expect_equal(unique(whole$region), "Total")
})

test_that("a region that starts late adds its opening total, and a gap is not hidden", {
  counts <- data.frame(
    region = c("A", "A", "A", "A", "B", "B", "B"), date = as.Date("2020-03-01") + c(0:3, 1:3),
    cases = c(1, 2, 4, 8, 10, 20, 40)
  )
  total <- aggregate_regions(epi_panel(counts, cumulative = TRUE))
  expect_equal(total$cases, c(NA, 11, 12, 24))
  expect_equal(total$cum_cases, c(1, 12, 24, 48))
  gappy <- epi_panel(counts[-6, ], cumulative = TRUE)
  expect_warning(total <- aggregate_regions(gappy), "Total on 2020-03-03")
  expect_equal(total$cum_cases, c(1, 12, NA, 48))
})

test_that("a grouping that is absent or changes within a region is refused", {
  panel <- simulate_panel(days = 5, seed = 1)
  expect_refusal(aggregate_regions(panel, "nuts1"), "nuts1")
  expect_refusal(aggregate_regions(panel, "date"), "R1 on 2020-03-02")
})

test_that("each group counts from its own first report, and a count that no region has stays NA", {
  data <- regions_table(A = c(1, 3, 6), B = c(NA, 10, 30), C = c(NA, 5, 7), D = c(2, 4, 8))
  data$side <- rep(c("east", "west", "north"), c(6, 3, 3))
  data$deaths <- NA
  total <- expect_silent(aggregate_regions(epi_panel(data, cumulative = TRUE), "side"))
  expect_equal(total$region, rep(c("east", "north", "west"), each = 3))
  expect_equal(total$cases, c(NA, 12, 23, NA, 2, 4, NA, NA, 2))
  expect_equal(total$cum_cases, c(1, 13, 36, 2, 4, 8, NA, 5, 7))
  expect_equal(total$deaths, rep(NA_real_, 9))
})

test_that("a gap in one count is enough for a warning, and a missing group is refused", {
  data <- transform(regions_table(A = 1:2, B = 3:4), deaths = c(1, NA, 1, 1), side = NA)
  expect_signal(aggregate_regions(data), "leaves sums as NA: Total on 2020-03-02.")
  expect_signal(aggregate_regions(data[1, ], "side"), "missing or changes within a region")
})
