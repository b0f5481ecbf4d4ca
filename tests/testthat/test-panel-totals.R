test_that("a total is found by its numbers, exact or not, and can be kept", {
  for (seed in 1:5) {
    parts <- simulated_counts(LETTERS[seq_len(seed + 1)], seed = seed)
    total <- summed_as(parts, "Freedonia")
    unassigned <- with_seed(seed, rpois(nrow(total), 0.06 * total$cases))
    for (extra in list(0, unassigned)) {
      data <- rbind(parts, transform(total, cases = cases + extra))
      expect_message(panel <- epi_panel(data), "Freedonia", class = "epispread_total")
      expect_equal(panel, epi_panel(parts))
    }
  }
  kept <- expect_silent(epi_panel(data, totals = "keep"))
  expect_equal(sum(kept$cases), sum(data$cases))
  expect_identical(epi_panel(kept), kept)
})

test_that("a region with half of the cases is no total, and neither are two equal ones", {
  for (seed in 1:20) expect_silent(epi_panel(simulated_counts(days = 5 * seed, seed = seed)))
  one <- simulated_counts("A")
  twins <- rbind(one, transform(one, region = "B"), transform(one, region = "C", cases = 0))
  expect_equal(nrow(expect_silent(epi_panel(twins))), 120)
})

test_that("areas of several levels are refused or set aside", {
  counties <- simulated_counts(LETTERS[1:6])
  north <- counties$region < "D"
  states <- rbind(summed_as(counties[north, ], "Europe"), summed_as(counties[!north, ], "Asia"))
  levels <- rbind(cbind(states, level = "state"), cbind(counties, level = "county"))
  levels$region <- paste0("x", levels$region)
  expect_equal(following_advice(levels)$cases, counties$cases)
  world <- rbind(states, counties, summed_as(counties, "World"))
  expect_equal(quietly(epi_panel(world)), epi_panel(counties))
  expect_warning(epi_panel(transform(world, region = paste0("x", region))), "2 times xWorld")
})

test_that("regions that share a reporting calendar are not taken for each other's totals", {
  italy <- quietly(read_panel(real_file("dpc", "dati-regioni.tar.xz"), until = "2021-07-31"))
  totals <- data.frame(region = italy$region, date = italy$date, cases = italy$cum_cases)
  for (days in list(0:4, c(0, 3), c(0, 1, 4), 6)) {
    for (end in c("2020-04-01", "2020-07-01", "2020-12-01", "2021-07-31")) {
      rows <- weekday_number(totals$date) %in% days & totals$date <= end
      expect_length(unique(quietly(epi_panel(totals[rows, ], cumulative = TRUE))$region), 21)
    }
  }
})
