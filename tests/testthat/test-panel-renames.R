daily <- data.frame(date = march(1:40), cases = rep(c(5, 9, 4, 7), 10L))

test_that("a respelled region gets a warning", {
  expect_warning(epi_panel(transform(daily, region = rep(c("York", "york"), 20L))), "spellings")
})


test_that("totals that go on under a like name are joined, with a warning that can be undone", {
  file <- input_file("renamed-regions")
  expect_warning(panel <- read_quietly(file), "Aldwick District to Aldwick")
  expect_equal(regions_and_cases(panel), c(3, 1840))
  expect_equal(following_advice(file), panel)
  expect_equal(regions_and_cases(read_quietly(file, rename = FALSE)), c(6, 2780))
  names <- subset(panel_spec(panel)$regions, region == "Aldwick")
  expect_setequal(names$original, c("Aldwick", "Aldwick District"))
})

test_that("unlike names and new counts are only doubted, and a chain ends at its last name", {
  renamed <- function(data, ...) {
    data$region[1:40] <- rep(c(...), each = 40 / ...length())
    data
  }
  totals <- as_totals(simulated_counts())
  expect_warning(panel <- read_quietly(renamed(totals, "Bombay", "Pune")), "may have been renamed")
  expect_equal(regions_and_cases(panel)[1], 4)
  expect_equal(following_advice(renamed(totals, "Bombay", "Pune"))$region[81], "Pune")
  chain <- renamed(totals, "Al Jazirah", "El Gazira", "El Jazira", "El Jazirah")
  expect_setequal(following_advice(chain)$region, c("B", "C", "El Jazirah"))
  expect_warning(read_quietly(renamed(simulated_counts(), "York", "York City")), "may have been")
  expect_equal(regions_and_cases(read_quietly(renamed(simulated_counts(), "York", "Leeds")))[1], 4)
  apart <- renamed(totals, "York", "York City")
  apart$cases[21:40] <- apart$cases[21:40] - apart$cases[20]
  expect_equal(regions_and_cases(read_quietly(apart))[1], 4)
})

test_that("rename changes names, and says which it did not find", {
  expect_warning(panel <- epi_panel(simulated_counts(), rename = c(A = "Z", Q = "R")), "\"Q\"")
  expect_equal(unique(panel$region), c("B", "C", "Z"))
  expect_refusal(epi_panel(simulated_counts(), rename = c(A = "B")), "two rows")
})

test_that("a day without a report does not hide a change of name", {
  data <- as_totals(simulated_counts(c("East", "West")))
  data$region[22:40] <- "Eastern"
  expect_equal(regions_and_cases(following_advice(data[-21, ])), c(2, sum(data$cases[c(40, 80)])))
})
