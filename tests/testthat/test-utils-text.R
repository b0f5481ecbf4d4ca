test_that("text is trimmed and its accents are joined", {
  expect_equal(trim_text(c("\u00a0a b\t", "Forli\u0300", "E\u0301vora", NA)), c(
    "a b", "Forl\u00ec", "\u00c9vora", NA
  ))
})

test_that("keys ignore case, accents and punctuation, but not other scripts", {
  expect_equal(name_key(c("Forl\u00cc-Cesena", "\u6e56\u5317")), c("forlicesena", "\u6e56\u5317"))
})

test_that("codes are written in full", {
  expect_equal(code_text(c(1e5, NA, 1e5)), c("100000", NA, "100000"))
})
