days <- as.Date("2020-03-01") + 0:1
panel <- epi_panel(data.frame(
  region = rep(c("Lazio", "Puglia"), each = 2L), date = days, cases = c(3, -1, 2, 5)
))

test_that("covariates join by region, date or both, and leave the panel as it was", {
  shuffled <- suppressMessages(clean_panel(panel))[c(4, 1, 3, 2), ]
  joined <- shuffled |>
    add_covariates(data.frame(Region = c("Apulia", "ITI4"), age = c(45, 46))) |>
    add_covariates(data.frame(date = c("2020-03-02", "2020-03-01"), rain = c(TRUE, FALSE))) |>
    add_covariates(data.frame(region = rep(c("LAZ", "PUG"), each = 2L), date = days, moves = 1:4))
  expect_equal(joined$age, c(45, 46, 45, 46))
  expect_equal(joined$rain, c(TRUE, FALSE, FALSE, TRUE))
  expect_equal(joined$moves, c(4, 1, 3, 2))
  expect_equal(joined[names(shuffled)], shuffled)
  expect_equal(repairs(joined), repairs(shuffled))
})

test_that("what does not match is listed", {
  misspelt <- data.frame(region = c("Lazio", "Pulia"), x = 1)
  expect_warning(joined <- add_covariates(panel, misspelt), "PUG(.|\n)*Pulia")
  expect_equal(joined$x, c(1, 1, NA, NA))
  expect_message(add_covariates(panel, data.frame(region = c("LAZ", "PUG", "Sud"), x = 1)), "Sud")
  expect_message(add_covariates(panel, data.frame(date = days[1L], x = 1)), "LAZ on 2020-03-02")
  expect_message(add_covariates(panel, data.frame(date = days, population = 5)), "Replacing")
})

test_that("codes match without their leading zeros, and Trento is not Tennessee", {
  states <- epi_panel(data.frame(region = c("01", "TN", "TX"), date = days[1L], cases = 1))
  data <- data.frame(region = c("1", "Trento", "tx"), x = 1:3)
  expect_equal(suppressWarnings(add_covariates(states, data))$x, c(1L, NA, 3L))
})

test_that("covariates that cannot be joined are refused", {
  expect_refusal(add_covariates(panel, data.frame(region = c("LAZ", "Latium"), x = 1)), "LAZ")
  expect_refusal(add_covariates(panel, data.frame(region = "Ohio", x = 1)), "No row")
  expect_refusal(add_covariates(panel, data.frame(x = 1)), "region")
  expect_refusal(add_covariates(panel, data.frame(region = "LAZ")), "no column")
  expect_refusal(add_covariates(panel, data.frame(region = "LAZ", cases = 1)), "overwrite")
  expect_refusal(add_covariates(panel, NULL), "data frame")
})

test_that("names that differ only in case or have no letters are not matched loosely", {
  regions <- c("York", "york", "-", "Leeds", "007")
  expect_equal(
    match_regions(c("YORK", "york", "+", "LEEDS", "7"), regions),
    c("YORK", "york", "+", "Leeds", "007")
  )
  expect_equal(match_regions(c("Bolzano", "Ohio"), c("BZ", "TN")), c("BZ", "Ohio"))
})

test_that("gaps are counted, and the rows that clash or do not match are named", {
  expect_false(signals(add_covariates(panel, data.frame(date = days, x = 1))))
  expect_equal(
    signals_of(add_covariates(panel, data.frame(date = days, x = c(1, NA), y = 1))),
    "Values are missing in 2 of 4 rows: x. The first gap is for LAZ on 2020-03-02."
  )
  expect_equal(
    signals_of(add_covariates(panel, data.frame(region = "LAZ", x = 1))),
    "`data` has nothing for PUG, whose covariates are `NA`."
  )
  expect_signal(
    add_covariates(panel, data.frame(date = days + 5, x = 1)),
    "is for 2020-03-06, and the panel's is for LAZ on 2020-03-01."
  )
})

test_that("up to 21 regions without a match are named", {
  data <- data.frame(region = LETTERS[1:23], date = days[1], cases = 1)
  others <- data.frame(region = c("A", paste0("x", 1:22)), x = 1)
  expect_match(signals_of(add_covariates(data, others)), "V and 1 more, whose.*x21 and 1 more.")
  expect_signal(add_covariates(data[1, ], others), "x21 and 1 more.")
})
