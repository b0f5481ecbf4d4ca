design_of <- function(formula, data, w) spatial_design(formula, data, w, c("region", "date"), NULL)

test_that("lags go by date within region and by weights within date, in any row order", {
  case <- spatial_case(1, periods = 9)
  data <- case$data[case$data$date != as.Date("2020-03-05"), ]
  data <- data[with_seed(1, sample(nrow(data))), ]
  expect_message(
    design <- design_of(y ~ lag(x, 2) + slag(x) + slag(lag(x, 2)) + weekend, data, case$w),
    "2020-03-07"
  )
  used <- data[data$date %in% design$dates, ]
  x <- matrix(case$data$x, 9)
  at <- cbind(match(used$region, rownames(case$w)), as.integer(format(used$date, "%d")))
  before <- cbind(at[, 1], at[, 2] - 2)
  expected <- cbind(1, x[before], (case$w %*% x)[at], (case$w %*% x)[before], at[, 2] == 8)
  expect_equal(unname(design$x[design$cell, ]), expected)
  expect_equal(design$dropped, as.Date("2020-03-01") + c(0, 1, 6))
})

test_that("formulas take several lags, a dot and variables from outside the data", {
  case <- spatial_case(2)
  expect_equal(ncol(design_of(y ~ lag(x, 1:3), case$data, case$w)$x), 4)
  expect_equal(colnames(design_of(y ~ ., case$data, case$w)$x), c("(Intercept)", "x"))
  outside <- case$data$x
  expect_equal(
    c(design_of(y ~ lag(outside), case$data, case$w)$x),
    c(design_of(y ~ lag(x), case$data, case$w)$x)
  )
})

test_that("missing and infinite values are refused by variable, region and date", {
  case <- spatial_case(3)
  case$data$x[11] <- NA
  expect_refusal(design_of(y ~ x, case$data, case$w), "x is missing for R002 on 2020-03-02")
  case$data$x[11] <- 0
  expect_refusal(design_of(y ~ log(abs(x)), case$data, case$w), "R002 on 2020-03-02")
})

test_that("formulas that cannot work are refused", {
  case <- spatial_case(4)
  refused <- function(formula, why) expect_refusal(design_of(formula, case$data, case$w), why)
  refused(y ~ absent, "absent")
  refused(y ~ lag(x, 6), "No date has")
  refused(y ~ lag(x, -1), "at least 0")
  refused(y ~ dplyr::lag(x), "ignore the regions")
  refused(y ~ slag(region), "numeric")
  refused(region ~ x, "one numeric variable")
  refused(~x, "response")
})

test_that("the index, the offset and the length of variables are checked", {
  case <- spatial_case(4)
  for (index in list(1:2, "region", c("region", NA), c("date", "date"))) {
    expect_refusal(spatial_design(y ~ x, case$data, case$w, index, NULL), "two columns")
  }
  refused <- function(formula, why) expect_refusal(design_of(formula, case$data, case$w), why)
  refused(y ~ slag(1:3), "one value for each row")
  refused(I(1:3) ~ 1, "each row of `data`")
  refused(cbind(y, x) ~ 1, "one numeric variable")
  refused(y ~ offset(x / 0), "The offset is infinite")
  refused(replace(y, 12, -1e100) ~ x, "too large for R003 on 2020-03-02")
  expect_silent(design <- design_of(y ~ lag(x), case$data, case$w))
  case$data$date <- as.POSIXlt(case$data$date)
  expect_equal(design_of(y ~ lag(x), case$data, case$w)$x, design$x)
})

test_that("a table with an index of its own need not have one row for each region and date", {
  panel <- as.data.frame(simulate_panel(4, 20, seed = 1))
  pairs <- data.frame(from = paste0("R", 1:4), to = paste0("R", c(2:4, 1)))
  ring <- spatial_weights(pairs, symmetric = TRUE)
  districts <- transform(panel, district = region, region = "North")
  fit <- function(data, ...) coef(quietly(fit_spatial(cases ~ weekend, data, ring, ...)))
  expect_equal(fit(districts, index = c("district", "date")), fit(panel))
})
