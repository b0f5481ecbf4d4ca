test_that("every fit and frame knits as a table", {
  skip_if_not_installed("knitr")
  results <- every_result()
  results <- c(results, list(
    impacts = spatial_impacts(results$spatial), means = summary(results$scores),
    statistics = summary(results$panel)
  ))
  withr::local_options(knitr.table.format = "html")
  for (name in setdiff(names(results), c("model", "share", "curve", "weights", "lags"))) {
    expect_s3_class(knitr::knit_print(results[[name]]), "knit_asis")
  }
})

test_that("a comparison of curves is set out by region and model, with the best marked", {
  comparison <- compare_diffusion(sird_panel(), c("logistic", "gompertz"))
  cells <- as.data.frame(coef_table(comparison))
  bic <- as.matrix(cells[cells$Measure == "BIC", c("logistic", "gompertz")])
  expected <- tapply(comparison$bic_rss, comparison[c("region", "model")], c)[, colnames(bic)]
  expect_same(as.numeric(sub("*", "", bic, fixed = TRUE)), c(round(expected, 1)))
  expect_equal(endsWith(bic, "*"), c(expected == apply(expected, 1, min)))
})
