counts_of <- function(values, ..., extra = "1") {
  lines <- paste("A", as.Date("2020-03-01") + seq_along(values), values, extra, sep = ";")
  read_panel(text_file(c("region;date;cases;x", lines)), ...)
}

test_that("thousands separators are read in counts, with a message when they could be decimals", {
  for (form in c("1.200", "1,200")) {
    expect_message(panel <- counts_of(c(form, "987")), "decimal")
    expect_equal(panel$cases, c(1200, 987))
  }
  for (form in c("1.234.567", "1,234,567.00", "1 234 567", "1'234'567", "12,34,567")) {
    expect_equal(expect_silent(counts_of(c(form, "5")))$cases, c(1234567, 5))
  }
})

test_that("fractions stay fractions", {
  expect_equal(counts_of(c("1.250", "0.125"))$cases, c(1.25, 0.125))
  expect_equal(counts_of(c("1,250", "2,5"))$cases, c(1.25, 2.5))
  expect_equal(counts_of(c("1.250", "3"), decimal = ".")$cases, c(1.25, 3))
  expect_equal(suppressMessages(counts_of(1:2, extra = c("1,250", "3")))$x, c(1.25, 3))
  plain <- text_file(c("region,date,cases,x", "A,2020-03-01,1,1.250"))
  expect_equal(expect_silent(read_panel(plain))$x, 1.25)
  expect_equal(counts_of(1:2, extra = c("-0,5", "1.000,25"))$x, c(-0.5, 1000.25))
})

test_that("missing marks and negatives are read", {
  values <- c("n/a", "-", "#DIV/0!", "(4)", "\u22125", "6-", "\uff17")
  expect_equal(counts_of(values)$cases, c(NA, NA, NA, -4, -5, -6, 7))
})

test_that("text among numbers is named", {
  expect_refusal(counts_of(c("4", "<5")), "line 3")
  expect_refusal(counts_of(c("1.234", "1,234")), "line 3")
  expect_message(counts_of(rep(1, 4L), extra = c(1:3, "about 4")), "line 5")
  expect_equal(counts_of(1:2, extra = c("007", "12"))$x, c("007", "12"))
})
