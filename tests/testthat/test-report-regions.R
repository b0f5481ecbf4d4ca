test_that("the table has every region's last week, the highest first", {
  panel <- growing_panel(c(1, 2, 1), c(100, 500, 3000))
  html <- report_regions(study_of(panel))
  last <- panel[panel$date > max(panel$date) - 7, ]
  sums <- sort(tapply(last$cases, last$region, sum), decreasing = TRUE)
  starts <- sprintf("<tr><td>%s</td><td data-value=\"%d\">", names(sums), sums)
  expect_true(all(startsWith(grep("^<tr>", html, value = TRUE), starts)))
  expect_says(html, "clearest rise is in R02")
})

test_that("the tables of simulated days and months are as recorded", {
  expect_lines(c(report_regions(simulated_study("day")), report_regions(simulated_study("month"))))
})

test_that("the three clearest rises are named", {
  study <- study_of(counts_panel(matrix(1, 2, 5), period = 7))
  study$trends <- list(
    regions = list(trend = c(1, 1, 0, 1, 1), low = c(2, 3, 9, 1.5, 4), ratio = c(2.5, 4, 9, 9, 5))
  )
  expect_equal(
    say_clearest_rise(study),
    "The clearest rise is in R05 (+400% a week), R02 (+300% a week) and R01 (+150% a week)."
  )
})

test_that("regions without a trend get no verdict, and absent columns no explanation", {
  few <- report_regions(study_of(counts_panel(cbind(c(900, rep(1, 9)), 1), period = 7)))
  expect_says(few[1], "No region has enough recent counts")
  expect_no_match(few[2], "Trend|reproduction")
  expect_says(few, ">&lt;1%<")
  surge <- matrix(with_seed(1, stats::rpois(60, c(rep(100, 19), 2000))), 20)
  surge <- quietly(study_of(counts_panel(surge, period = 7)))
  expect_says(say_clearest_rise(surge), "not given, because the total has departed from its trend")
  steady <- study_of(counts_panel(matrix(100, 20, 2), period = 7))
  expect_equal(say_clearest_rise(steady), "Cases are not clearly rising in any region.")
})

test_that("a trend needs twelve cases, and a line leaves out what is missing", {
  columns <- trend_columns(study_of(counts_panel(cbind(rep(9, 9), 30), period = 7)))
  expect_equal(columns$Trend == "<td></td>", c(TRUE, FALSE))
  points <- function(...) sub(".*points=\"(.*)\".*", "\\1", sparklines(cbind(...)))
  expect_equal(points(c(NA, 0, NA, 8), c(NA, 0.5, 0, 0)), c("0,17 100,1", "0,9 50,17 100,17"))
  expect_equal(c(points(5), points(c(4, 8))), c("0,1", "0,9 100,1"))
})
