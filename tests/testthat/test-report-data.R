test_that("the page says of the data only what holds", {
  panel <- growing_panel(c(1, 1))
  clean <- report_data(study_of(panel))
  expect_says(clean, "No value needed repair")
  expect_no_match(toString(clean), "differences|negative")
  totals <- data.frame(panel[c("region", "date")], cases = panel$cum_cases)
  totals$cases[80:84] <- totals$cases[80:84] - 2000
  study <- study_of(quietly(epi_panel(totals, cumulative = TRUE)))
  expect_says(report_data(study), "differences of the published totals. A negative count")
  expect_says(say_care(study), "In the last 4 weeks, R01 had missing reports or negative counts.")
})

test_that("repairs are counted by kind, and listed with the largest first", {
  counts <- matrix(10, 60, 3)
  counts[c(20, 33), 1] <- c(-25, NA)
  counts[32, 2] <- NA
  counts[54:60, 3] <- NA
  study <- study_of(counts_panel(counts, counts * 0 + 1)[-(174:180), ])
  expect_page(c(report_data(study), say_care(study)))
})

test_that("one repair, a backlog and a clean month have their sentences", {
  one <- study_of(counts_panel(replace(rep(10, 60), 5, NA)))
  expect_equal(page_text(report_data(one))[1], "1 value was repaired or flagged.")
  expect_says(say_care(one), "<p>In the last 4 weeks, no missing report, negative count or backlog")
  backlog <- study_of(one_region(replace(rep(100, 60), 50, 5000)))
  expect_says(say_care(backlog), "<p>In the last 4 weeks, A may have reported a backlog of older")
  log <- data.frame(
    region = "R01", date = one$end, variable = rep(c("date", "cases"), c(1, 21)), reason = "gap",
    before = 50, after = 50 - 0:21
  )
  rows <- page_text(html_repairs(log, one))
  expect_true("date moved | date | 1 |" %in% rows)
  expect_equal(sub(".*50 . ", "", rows[-(1:7)]), paste(29:48, "|"))
  expect_no_match(toString(html_repairs(log[1, ], one)), "largest")
})
