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

test_that("an unclear column follows the file's other numbers, or else its separator", {
  x_beside <- function(other, cases = "1", sep = ";") {
    lines <- c("region|date|cases|x|y", paste0("A|2020-03-01|", cases, "|\"1,250\"|", other))
    read_lines(gsub("|", sep, lines, fixed = TRUE))$x
  }
  expect_equal(c(x_beside(1), x_beside(1, sep = "\t")), c(1.25, 1250))
  expect_equal(c(x_beside("0.5"), x_beside("0.5001")), c(1250, 1250))
  expect_equal(x_beside("0,5", sep = "\t"), 1.25)
  expect_equal(c(x_beside(1, "2,000"), x_beside(1, "2.000", "\t")), c(1250, 1.25))
  expect_signal(counts_of(c("987", "1.200")), "\"1.200\" as 1200, and likewise throughout cases.")
})

test_that("text is reported among more than twice as many numbers, and columns keep their kind", {
  expect_false(signals(counts_of(rep(1, 3), extra = c(1:2, "about 4"))))
  expect_false(signals(counts_of(rep(1, 4), extra = c("01", 2:3, "about 4"))))
  expect_equal(counts_of(c("007", "12"))$cases, c(7, 12))
  expect_signal(counts_of(c(1:2, "a", "b")), "`na = c(\"a\", \"b\")`")
  expect_no_match(signals_of(counts_of(letters[1:6])), "na = ")
  data <- data.frame(date = march(1:2), cases = 1, zip_code = 1e5, x = NA_real_, y = c(NA, 2L))
  expect_identical(
    as.list(read_panel(data))[c("zip_code", "x", "y")],
    list(zip_code = c("100000", "100000"), x = c(NA, NA), y = c(NA, 2))
  )
})
