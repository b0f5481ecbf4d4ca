test_that("regions that only infect themselves are said to", {
  skip_if_not_installed("knitr")
  html <- report_sources(study_of(growing_panel(c(1.3, 0.8, 1, 0.9))))
  expect_gt(as.numeric(sub(".*about ([0-9]+)% of cases.*", "\\1", html[1])), 90)
})

test_that("neighbours are said to move together only if they do", {
  finding <- function(shared) {
    pairs <- with_seed(1, matrix(stats::rnorm(60 * 4, sd = shared), 60))[, rep(1:4, each = 5)]
    counts <- with_seed(2, stats::rnbinom(1200, 50, mu = 500 * exp(pairs)))
    panel <- counts_panel(matrix(counts, 60), period = 7)
    panel$x <- rep(1:20 + 100 * rep(1:4, each = 5), each = 60)
    panel$y <- 0
    report_spatial(study_of(panel))[1]
  }
  expect_says(finding(0.3), "rise and fall together")
  expect_says(finding(0), "no clear sign")
})
