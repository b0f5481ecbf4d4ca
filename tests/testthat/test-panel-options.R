test_that("`where` keeps rows by value or by function, and says when it keeps none", {
  data <- simulated_counts()
  expect_equal(unique(epi_panel(data, where = list(Region = c("A", "C")))$region), c("A", "C"))
  others <- epi_panel(data, where = list(region = function(x) x != "A"))
  expect_equal(unique(others$region), c("B", "C"))
  expect_refusal(epi_panel(data, where = list(region = "Z")), "A, B, C")
  expect_warning(epi_panel(data, where = list(region = c("A", "Z"))), "Z")
  expect_refusal(epi_panel(data, where = list(age = 1)), "age")
})

test_that("codes for an unknown count are found, and `na` reads them", {
  cases <- c(40, 55, 61, 45, 34, 16, -99, 4, 9, 15)
  data <- data.frame(region = "A", date = as.Date("2021-03-01") + 0:9, cases = cases)
  known <- replace(cases, 7, NA)
  expect_equal(following_advice(data, reader = epi_panel)$cases, known)
  data$cases[7] <- "<5"
  expect_equal(following_advice(data)$cases, known)
  expect_equal(quietly(epi_panel(data, na = "<5"))$cases, known)
  expect_silent(epi_panel(transform(data, cases = replace(known, 7, -9))))
})

test_that("`where` is a named list that warns only of the values it misses", {
  data <- regions_table(A = 1:2, B = 3:4)
  for (bad in list(list("A"), c(region = "A"))) {
    expect_signal(epi_panel(data, where = bad), "a list named by columns")
  }
  expect_match(signals_of(epi_panel(data, where = list(region = "Z"))), "^No row meets")
  expect_equal(epi_panel(data, where = list(cases = function(x) c(NA, x[-1] < 3)))$cases, 2)
  expect_true(signals(epi_panel(data, where = list(cases = function(x) TRUE))))
})

test_that("the values that `na` blanks are counted over all columns", {
  data <- transform(regions_table(A = c(1, -99)), deaths = -99)
  expect_equal(signals_of(epi_panel(data, na = -99)), "Read 3 values listed in `na` as unknown.")
  expect_signal(epi_panel(data[1, ], na = -99), "Read 1 value listed in")
  for (bad in list(NA_real_, matrix(1))) expect_signal(epi_panel(data, na = bad), "one or more")
})

test_that("a refusal lists 12 values or 25 columns, and counts the rest", {
  data <- data.frame(region = LETTERS[1:13], date = march(1), cases = 1, matrix(0, 13, 23))
  expect_signal(epi_panel(data, where = list(region = "Z")), "K, L and 1 more.")
  expect_signal(epi_panel(data, where = list(age = 1)), "X22 and 1 more.")
  expect_signal(epi_panel(data, deaths = "dead"), "X22 and 1 more.")
})
