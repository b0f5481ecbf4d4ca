test_that("a wave that still rises gets no size, and the curves are those of the one before", {
  skip_if_not_installed("knitr")
  day <- 1:170
  mean <- 1e4 * dnorm(day, 60, 15) + 5e4 * dnorm(day, 200, 20) + 2
  panel <- counts_panel(with_seed(1, stats::rnbinom(170, 50, mu = mean)))
  html <- report_waves(study_of(panel))
  expect_says(html, "The data hold 2 waves")
  expect_says(html, "has not clearly peaked")
  expect_says(html, "total cases from 4 January 2021 to ")
  expect_says(report_waves(study_of(panel[1:100, ])), "and peaked around")
  expect_no_match(toString(report_waves(study_of(panel[1:72, ]))), "ends near")
  expect_says(report_waves(study_of(panel[1:84, ])), "ends near")
})
