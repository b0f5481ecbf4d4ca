test_that("serial numbers, text and other measures are not regions", {
  expected <- list(
    `one-town-as-cases` = c(4, 3355), `serial-and-measure-as-regions` = c(5, 4055),
    `measures-as-regions` = c(2, 1681), `wide-with-text-column` = c(5, 4055)
  )
  for (name in names(expected)) {
    expect_equal(regions_and_cases(read_quietly(input_file(name))), expected[[name]])
  }
  panel <- read_quietly(input_file("na-advice-loop"))
  expect_equal(unique(panel$region), c("north", "south"))
  expect_equal(c(panel$cases[1], panel$deaths[1]), c(28, 1))
})

test_that("places that sound like labels or measures stay, and a doubt is said", {
  places <- c("Alterburg", "Essex", "Soledad", "ID", "NO", "NY", "TX", "WA")
  data <- as_wide(simulated_counts(places))
  expect_setequal(read_quietly(data)$region, places)
  expect_equal(role_of(cbind(data, other = 3), "other"), "region?")
  expect_equal(role_of(cbind(data, icu_stays = 3), "icu_stays"), "set aside?")
  expect_equal(role_of(cbind(data, Deaths = 3), "Deaths"), "set aside")
  expect_equal(role_of(cbind(data, k = 40:1), "k"), "set aside")
  expect_equal(role_of(cbind(data, K = 1:40), "K"), "region?")
})

test_that("one header does not decide the layout in silence", {
  data <- as_wide(simulated_counts(c("Aldwick", "Brenmoor", "Corvale")))
  expect_warning(read_quietly(cbind(data, cases = 7)), "could be regions")
  expect_equal(read_quietly(cbind(data, cases = rowSums(data[-1])))$region[1], "Total")
  expect_warning(read_quietly(cbind(data[1:3], deaths = 1)), "variables of one region")
  expect_equal(role_of(data.frame(date = march(1:2), flu_cases = 1, a = 2, b = 3), "a"), "other")
})

test_that("a header of a count and a place is split, and new counts go before totals", {
  data <- data.frame(date = march(1), Cases_A = 1, Deaths_B = 2, x = 3)
  expect_signal(read_panel(data), "not regions: x. Reading the columns as 2 regions: A, B.")
  data <- data.frame(
    date = march(1), cum_cases_new_york = 9, cum_cases_ohio = 8, cases_new_york = 1, cases_ohio = 2
  )
  expect_same(read_quietly(data)[c("region", "cases")], list(c("new_york", "ohio"), 1:2))
  expect_warning(read_quietly(data[c(1, 4, 5)]), "variables of one region")
  one_series <- data.frame(date = march(1), Cases_new = 1, Deaths_cum = 2)
  expect_equal(read_quietly(one_series)$region, "Total")
})

test_that("places named like labels stay, and measures in any language are doubted", {
  for (places in list(c("Bacon", "Day", "Long", "Fulton"), c("SYD", "MEL", "PER", "BNE"))) {
    expect_setequal(read_quietly(as_wide(simulated_counts(places)))$region, places)
  }
  data <- as_wide(simulated_counts(c("Vaka", "Iyilesen")))
  expect_warning(read_quietly(cbind(data, Vefat = 1:2)), "variables of one region")
  expect_equal(role_of(cbind(data, Ulm = 90:91, Kiel = 80:81, Rain = 70:71), "Rain"), "set aside?")
  expect_equal(unique(read_quietly(cbind(data[1:2], Total = data[[2]]))$region), "Iyilesen")
  hospitals <- as_wide(simulated_counts(paste("Hospital", c("A", "B", "C"))))
  expect_equal(regions_and_cases(following_advice(hospitals))[1], 3)
  expect_refusal(read_panel(data, columns = "date"), "no other role")
})
