test_that("the finest column of places is the region, with its parent where names recur", {
  data <- simulated_counts(c("Lee", "Clay", "Lee2"))
  data$state <- rep(c("IA", "IA", "TX"), each = 40)
  names(data)[1] <- "county"
  expect_equal(unique(read_quietly(data)$region), c("Clay", "Lee", "Lee2"))
  data$county[data$state == "TX"] <- "Lee"
  data <- rbind(data, transform(data[1:40, ], county = "Polk"))
  expect_setequal(read_quietly(data)$region, c("Clay, IA", "Lee, IA", "Lee, TX", "Polk, IA"))
})

test_that("the columns that the user joins are matched in any case", {
  data <- data.frame(Town = "Lee", State = "Iowa", date = march(1), cases = 1)
  expect_equal(read_panel(data, region = c("town", "state"))$region, "Lee, Iowa")
})


test_that("a name is preferred to a code less than twice as fine, and needs no idle parent", {
  region <- function(...) {
    places <- describe_columns(data.frame(...))
    places[c("named", "size")] <- list(FALSE, lengths(lapply(list(...), unique)))
    finest_place(data.frame(...), places)
  }
  codes <- paste0("X", 11:15)
  expect_equal(region(district_name = c("a", "a", "b", "b", "c"), nuts = codes), "district_name")
  expect_equal(region(district_name = c("a", "a", "b", "b", "b"), nuts = codes), "nuts")
  expect_true(needs_parent(data.frame(town = c("a", NA), state = c("A", "B")), "town", "state"))
  unassigned <- data.frame(town = c("a", NA, NA), state = c("A", "A", NA))
  expect_false(needs_parent(unassigned, "town", "state"))
})

test_that("a column of any name that parts the rows is the region, with a warning", {
  expect_equal(regions_and_cases(read_quietly(input_file("advice-keeps-one-place"))), c(3, 1814))
  for (regions in list(c("A", "B", "C"), 11:13)) {
    data <- stats::setNames(simulated_counts(regions), c("oblast", "date", "cases"))
    expect_warning(panel <- read_quietly(data), "Guessed that oblast holds the region")
    expect_equal(panel$region, as.character(data$oblast))
  }
  expect_equal(read_quietly(data, sum_over = "oblast")$region, rep("Total", 40))
  expect_refusal(read_panel(stats::setNames(data, c("age", "date", "cases"))), "sum_over")
})
