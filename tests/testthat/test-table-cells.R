test_that("a term's estimates and errors have the same decimals in every fit", {
  fits <- list(a = lm(mpg ~ disp, mtcars), b = lm(I(mpg / 20) ~ disp, mtcars))
  cells <- as.data.frame(coef_table(fits, terms = "disp", measures = character(), stars = NULL))
  text <- gsub("[()]", "", unlist(cells[c("a", "b")]))
  expect_length(unique(nchar(sub(".*[.]", "", text))), 1)
  expected <- sapply(fits, function(fit) coef(summary(fit))["disp", 1:2])
  expect_lt(max(abs(as.numeric(text) - expected)), 1e-4)
})
