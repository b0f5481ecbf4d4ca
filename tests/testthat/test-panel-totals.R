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

test_that("two series are the same cases if they agree better than Poisson counts would", {
  agrees <- function(total, parts, p) {
    c(same_cases(total, parts, 1.001 * p), same_cases(total, parts, 0.999 * p))
  }
  p <- stats::pchisq(2^2 / 202 + (1 / 12) / 400, 2)
  expect_equal(agrees(c(102, 200, 0), c(100, 200, 0), p), c(TRUE, FALSE))
  p <- stats::pchisq(sum(1 / 12 / c(210, 420, 630)), 2)
  expect_equal(agrees(c(110, 220, 330), c(100, 200, 300), p), c(TRUE, FALSE))
  expect_false(same_cases(c(1100, 2200), c(1000, 2000), 0.5))
  expect_true(same_cases(1:3 * 1149, 1:3 * 1000))
  expect_false(same_cases(1:3 * 1151, 1:3 * 1000))
  # Two exact agreements have a chance of about (1 / 12) / (2 * count).
  expect_true(same_cases(c(42, 42), c(42, 42)))
  expect_false(same_cases(c(41, 41), c(41, 41)))
})

test_that("they are also the same if ten differences are small and four times smoother", {
  total <- rep(c(11000, 9000), 5)
  with_gap <- function(gap, cells = 1:10) same_cases(total[cells], (total - gap)[cells])
  trend <- seq(-9, 9, by = 2)
  expect_equal(c(with_gap(149 * trend), with_gap(151 * trend)), c(TRUE, FALSE))
  expect_false(with_gap(100 * trend, 1:9))
  expect_equal(c(with_gap(c(249, -249)), with_gap(c(250, -250))), c(TRUE, FALSE))
})

test_that("a total differs from its largest part, and fixed proportions need three exact parts", {
  has_parts <- function(...) .Call(C_r_has_parts, ...)
  expect_true(has_parts(c(12, 20), c(10, 20), c(10, 17), 2))
  expect_false(has_parts(c(12, 20), c(10, 20), c(10, 18), 2))
  expect_true(has_parts(c(10, 20), c(10, 20), c(5, 10), 3))
  expect_false(has_parts(c(10, 20), c(10, 20), c(5, 10), 2))
  expect_false(has_parts(c(11, 20), c(10, 20), c(5, 10), 3))
})

test_that("a name like a total needs only to add up, on the dates that it has", {
  regions <- function(...) unique(quietly(epi_panel(regions_table(...)))$region)
  expect_equal(regions(A = c(10, 40), B = c(10, 40), All = c(60, 54)), c("A", "B"))
  expect_equal(regions(A = c(10, 40), B = c(10, 40), All = c(60, 56)), c("A", "All", "B"))
  expect_equal(regions(A = c(10, 40), B = c(10, 40), C = c(60, 54)), c("A", "B", "C"))
  expect_equal(regions(A = c(50, 9), B = c(50, 9), All = 88), c("A", "B"))
  expect_equal(regions(A = 50, All = 50), c("A", "All"))
  expect_null(world_totals(c(Asia = 10, A = 4, B = 6)))
  expect_equal(world_totals(c(World = 10, Asia = 4, A = 4, B = 6)), c("World", "Asia"))
})

test_that("subtotals need ten dates on which they are within 2% of the total", {
  warns <- function(parts, days = 1:10) {
    data <- regions_table(A = 1000 * days, B = 3 * parts * days)
    signals(warn_of_subtotals(data$cases, data, "A", 3))
  }
  expect_equal(c(warns(981), warns(980), warns(1000, 1:9)), c(TRUE, FALSE, FALSE))
})

test_that("levels of areas are listed by how finely they divide most of the cases", {
  data <- regions_table(All = 600, A = 200, B = 400, p = 1, q = 1, r = 1, s = 1)
  data <- rbind(data, transform(data, date = date + 1))
  data$level <- rep(c("nation", "state", "town"), c(1, 2, 4))
  expect_null(area_levels(data, "level"))
  data$cases[data$level == "town"] <- 150
  data$cases[data$level == "state"] <- 250
  expect_equal(area_levels(data, "level"), c(town = 4, nation = 1, state = 2))
})
