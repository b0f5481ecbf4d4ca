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

test_that("every accented letter of Latin-1 is joined as Unicode composes it", {
  apart <- paste0(
    "a\u0300a\u0301a\u0302a\u0303a\u0308a\u030ac\u0327e\u0300e\u0301e\u0302e\u0308",
    "i\u0300i\u0301i\u0302i\u0308n\u0303o\u0300o\u0301o\u0302o\u0303o\u0308",
    "u\u0300u\u0301u\u0302u\u0308y\u0301"
  )
  letters <- setdiff(224:253, c(230, 240, 247, 248))
  expect_equal(utf8ToInt(trim_text(apart)), letters)
  bare <- gsub("[^a-z]", "", apart, perl = TRUE)
  expect_equal(name_key(c(intToUtf8(letters), intToUtf8(letters - 32))), c(bare, bare))
})

test_that("Latin-1 becomes UTF-8, and numbers are written in full", {
  latin <- iconv("\u00c3\u00a9", "UTF-8", "latin1")
  expect_equal(utf8ToInt(as_utf8(latin)), c(0xc3, 0xa9))
  expect_equal(code_text(c(0.25, 1e15)), c("0.25", "1000000000000000"))
  expect_equal(c(big_number(12345.678), big_number(12345.678, 1)), c("12,346", "12,345.7"))
})
