test_that("summaries and optima carry the format version, as fits do", {
  r <- every_result()
  derived <- c(
    lapply(r[c("fixed", "negbin", "diffusion", "spatial")], summary),
    lapply(r[c("diffusion", "curves")], optima)
  )
  for (result in derived) expect_identical(attr(result, "format_version"), 1L)
})
