test_that("the first screen has five answers and two figures", {
  skip_if_not_installed("knitr")
  panel <- growing_panel(c(1.3, 1.1))
  html <- report_lead(study_of(panel))
  expect_length(grep("<dt>", html), 5)
  expect_length(grep("<figure>", html), 2)
  expect_says(
    html, big_number(sum(panel$cases)), " reported cases in 2 regions, by day from 4 January"
  )
})
