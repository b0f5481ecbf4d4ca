test_that("the verdict follows the counts", {
  verdict <- function(weekly) say_growth(study_of(growing_panel(rep(weekly, 2))))
  expect_says(verdict(2), "Cases are rising")
  expect_says(verdict(2), "double in 7 days")
  expect_says(verdict(0.7), "Cases are falling")
  expect_says(say_growth(study_of(counts_panel(rep(100, 50)))), "no clear rise or fall")
  expect_says(
    say_where(study_of(growing_panel(c(2, 2, 0.6)))), "rising in 2 and clearly falling in 1"
  )
})

test_that("the interval of a change covers overdispersed days and weeks", {
  counts <- with_seed(1, matrix(stats::rnbinom(182 * 500, 8, mu = 300), 182))
  for (width in c(1L, 7L)) {
    change <- block_change(utils::tail(counts, 26 * width), width)
    expect_equal(mean(change$trend == 0), 0.95, tolerance = 0.04)
  }
})

test_that("a region that stops reporting makes no fall", {
  panel <- growing_panel(rep(1, 8), c(9000, rep(1000, 7)))
  panel <- panel[panel$region != "R01" | panel$date <= max(panel$date) - 7, ]
  expect_equal(study_of(panel)$growth$total$ratio, 1, tolerance = 0.05)
})

test_that("weekly counts of an unknown disease get no R unless its interval is given", {
  panel <- counts_panel(seasonal_counts(0.5), period = 7)
  expect_match(study_of(panel)$numbers, "generation interval")
  expect_gt(study_of(panel, generation = c(mean = 14, sd = 4))$numbers$total$estimate, 0)
})
