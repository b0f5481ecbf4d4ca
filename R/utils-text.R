# Strip white space from both ends, make every space a plain one, and join accents to letters.
# Text of which nothing is left becomes `empty`.
trim_text <- function(x, empty = "") {
  distinct <- unique(x)
  text <- distinct
  odd <- grep("[^ -~]|^ | $", distinct, perl = TRUE, useBytes = TRUE)
  text[odd] <- compose_accents(trimws(as_utf8(text[odd]), whitespace = "[\\h\\v\u200b\ufeff]"))
  text[odd] <- gsub("[\u00a0\u2000-\u200a\u202f]", " ", text[odd], perl = TRUE)
  text[!nzchar(text)] <- empty
  if (identical(text, distinct)) x else text[match(x, distinct)]
}

# Valid UTF-8, with any stray byte written as `<e9>`.
as_utf8 <- function(x) {
  legacy <- !validUTF8(x) | Encoding(x) == "latin1"
  x[legacy] <- enc2utf8(x[legacy])
  iconv(x, "UTF-8", "UTF-8", sub = "byte")
}

# The accented letters of Latin-1 from U+00E0, their bare letters, and their combining marks.
accents <- list(
  joined = c(0xe0:0xe5, 0xe7:0xef, 0xf1:0xf6, 0xf9:0xfd),
  bare = utf8ToInt("aaaaaaceeeeiiiinooooouuuuy"),
  mark = 0x300 + c(0:3, 8, 10, 39, 0:2, 8, 0:2, 8, 3, 0:3, 8, 0:2, 8, 1)
)

# Write as one character the Western accented letters that macOS stores as two.
compose_accents <- function(x) {
  apart <- grep("[\u0300-\u0327]", x, perl = TRUE)
  for (i in seq_along(accents$joined)[length(apart) > 0L]) {
    for (upper in c(0L, 32L)) {
      pair <- intToUtf8(c(accents$bare[i] - upper, accents$mark[i]))
      x[apart] <- gsub(pair, intToUtf8(accents$joined[i] - upper), x[apart], fixed = TRUE)
    }
  }
  x
}

# Keys for comparing names, without case, accents, spaces or punctuation.
name_key <- function(x) {
  x <- gsub("[^\\p{L}\\p{N}]", "", as_utf8(as.character(x)), perl = TRUE)
  accented <- intToUtf8(c(accents$joined, accents$joined - 32L, utf8ToInt("I")))
  tolower(chartr(accented, intToUtf8(c(accents$bare, accents$bare, utf8ToInt("i"))), x))
}

# Column names in lower case, with underscores between words.
snake_case <- function(x) {
  gsub("^_|_$", "", gsub("[^\\p{L}\\p{N}]+", "_", tolower(x), perl = TRUE))
}

# Numeric codes as text, without scientific notation: 100000, not 1e+05.
code_text <- function(x) {
  if (!is.numeric(x) || inherits(x, "integer64")) {
    return(as.character(x))
  }
  distinct <- unique(x)
  form <- c("%.15g", "%.0f")[1L + (abs(distinct) >= 1e15 & !is.na(distinct))]
  replace(sprintf(form, as.double(distinct)), is.na(distinct), NA)[match(x, distinct)]
}

# Valid UTF-8 without line breaks or other control characters.
one_line <- function(text) {
  gsub("[[:cntrl:]]+", " ", as_utf8(text))
}

# Write numbers in full, as "12,345".
big_number <- function(x, decimals = 0L) {
  formatC(as.double(x), format = "f", digits = decimals, big.mark = ",")
}

# Replace single characters by `replacements`, which is named by them.
replace_characters <- function(text, replacements) {
  vapply(strsplit(as.character(text), ""), function(characters) {
    found <- match(characters, names(replacements))
    paste(ifelse(is.na(found), characters, replacements[found]), collapse = "")
  }, "")
}

# Ratios as whole percentages. One that is positive but would print as 0% is "less than 1%", in
# the words given for that.
percent_of <- function(ratio, less_than = "less than ") {
  percent <- round(100 * ratio)
  ifelse(ratio > 0 & percent == 0, paste0(less_than, "1%"), paste0(big_number(percent), "%"))
}
