test_that("advice says what it keeps, and what keeps the most comes first", {
  data <- rbind(
    cbind(simulated_counts("A", days = 3), disease = "rare"),
    cbind(simulated_counts(), disease = "flu")
  )
  cases <- format(sum(simulated_counts()$cases), big.mark = ",")
  expect_signal(
    read_panel(data),
    paste0("(disease = \"flu\")`. That keeps 3 regions, 40 dates and ", cases, " cases.")
  )
  names(data)[4] <- "lab"
  expect_equal(sum(following_advice(data)$cases), sum(data$cases))
})

test_that("advice settles the refusals that would follow, and keeps the user's own arguments", {
  data <- by_strata()[1:5]
  data$cases[2:3] <- c("<5", "x")
  expect_equal(
    advice_of(tryCatch(read_panel(data, na = "x", sum_over = "age"), error = identity)),
    list(na = c("x", "<5"), sum_over = c("age", "sex"))
  )
})

test_that("advice that fails is not given, or only with the reason", {
  data <- data.frame(date = c("01/02/2020", "02/03/2020"), a = 1:2, b = 3:4, note = "x")
  said <- signals_of(epi_panel(data, NULL))
  expect_match(said, "`cases = \"a\"` solves this, but .* error: The dates are ambiguous")
  expect_no_match(said, "That keeps")
})

test_that("hours are summed, unless they hold running totals", {
  hours <- as.POSIXct("2020-03-01", tz = "UTC") + 3600 * 0:47
  expect_equal(following_advice(data.frame(time = hours, cases = 2))$cases, c(48, 48))
  totals <- data.frame(time = rev(format(hours, "%d/%m/%Y %H:%M")), cases = rev(2 * 1:48))
  expect_equal(following_advice(totals, date_order = "dmy")$cases, c(48, 96))
})
