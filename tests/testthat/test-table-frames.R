test_that("every fit and frame knits as a table", {
  skip_if_not_installed("knitr")
  results <- every_result()
  results <- c(results, list(
    impacts = spatial_impacts(results$spatial), means = summary(results$scores),
    statistics = summary(results$panel)
  ))
  withr::local_options(knitr.table.format = "html")
  not_tables <- c("model", "share", "curve", "weights", "lags")
  for (name in setdiff(names(results), not_tables)) {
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

test_that("a frame's estimates share their decimals, and what is missing is blank", {
  frame <- data.frame(name = c("a", NA), n = c(3, NA), estimate = 0.5, conf.low = 1:2 / 1000)
  frame[c("x", "conf.high")] <- list(0.5, 0.004)
  frame$pair <- cbind(1:2, c(3, NA))
  layout <- frame_layout(frame, "")
  expect_equal(apply(layout$cells, 1, paste, collapse = "|"), c(
    "a|3|0.5000|0.0010|0.500|0.0040|1, 3", "||0.5000|0.0020|0.500|0.0040|2, NA"
  ))
  expect_equal(which(layout$labels), c(1, 7))
  expect_false(layout$centred)
})

test_that("a document shows 60 rows of a frame, and prints an empty one", {
  skip_if_not_installed("knitr")
  shown <- function(n) trimws(knit_frame(data.frame(x = seq_len(n))))
  expect_match(shown(60), "[|] 60 [|]$")
  expect_match(shown(61), "[|] 60 [|]\\s+The first 60 of 61 rows")
  expect_output(shown(0), "0 rows")
  expect_output(knit_frame(data.frame(x = 1)[0]), "0 columns")
  expect_output(knit_fit(awkward_fits()[0]), "0 regions")
})

test_that("a comparison names each region once, and the regions that have serious flags", {
  comparison <- data.frame(
    region = c("A", "A", "B"), model = c("x", "y", "y"), rank = c(2, 1, 1), r.squared = 0.987654,
    bic_rss = c(12.34, 10, 7), rho2 = 0.54321, flags = c("bound", "waves, bound", "waves")
  )
  layout <- comparison_layout(comparison, NULL, NULL)
  expect_equal(layout$cells[, "Region"], c("A", "", "", "B", "", ""))
  expect_equal(layout$cells[, "x"], c("0.98765", "12.3", "0.543", "", "", ""))
  expect_equal(layout$cells[c(2, 5), "y"], c("10.0*", "7.0*"))
  expect_equal(list(which(layout$joined), which(layout$labels)), list(c(1, 2, 4, 5), 1:2))
  expect_match(layout$note, "BIC. In A, B, the series has more than one wave.$")
  expect_equal(comparison_layout(comparison, "rho2", NULL)$cells[, "Region"], c("A", "B"))
})

test_that("a comparison's table warns of unused arguments, and does not call weeks daily", {
  cases <- with_seed(1, rpois(30, 2000 * dlogis(1:30, 12, 2)))
  weekly <- data.frame(region = "A", date = as.Date("2020-03-02") + 7 * 0:29, cases)
  comparison <- compare_diffusion(weekly, "logistic")
  expect_warning(coef_table(comparison, digits = 2), "`digits` is not used")
  text <- utils::capture.output(print(expect_silent(coef_table(comparison, math = FALSE))))
  expect_match(text, "of new cases", all = FALSE)
})
