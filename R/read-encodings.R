# Which code page a text is in, if it is not Unicode.

# The code pages that are told apart, with a pattern for the bytes of each one's common words: kana
# and first-level kanji, Hangul, first-level hanzi, and Cyrillic words that start with a capital.
code_pages <- c(
  CP932 = "(?:[\\x81-\\x83\\x88-\\x98][\\x40-\\x7e\\x80-\\xfc])++",
  CP1251 = "[\\xa8-\\xb2\\xc0-\\xdf][\\xb3\\xb8\\xba\\xbf\\xe0-\\xff]{2,}+(?![\\xa1-\\xff])",
  `KOI8-R` = "[\\xb3\\xe0-\\xff][\\xa3\\xc0-\\xdf]{2,}+(?![\\xa1-\\xff])",
  `EUC-KR` = "(?:[\\xb0-\\xc8][\\xa1-\\xfe])++(?![\\x80-\\xff])",
  GBK = "(?:[\\xb0-\\xd7][\\xa1-\\xfe])++(?![\\x80-\\xff])"
)

# What stringi's detector, which is that of ICU, calls them.
detected_pages <- c(
  Shift_JIS = "CP932", `windows-1251` = "CP1251", `KOI8-R` = "KOI8-R", `EUC-KR` = "EUC-KR",
  GB18030 = "GBK", Big5 = "BIG5", `EUC-JP` = "EUC-JP", `windows-1253` = "CP1253",
  `ISO-8859-7` = "CP1253", `ISO-8859-5` = "ISO-8859-5", `windows-1256` = "CP1256"
)

# The distinct words of some lines that have a byte beyond ASCII.
legacy_words <- function(lines) {
  lines <- utils::head(unique(lines), 5000L)
  words <- unique(unlist(strsplit(lines, "[\\x00-\\x3f]+", perl = TRUE, useBytes = TRUE)))
  words[grepl("[\\x80-\\xff]", words, perl = TRUE, useBytes = TRUE) & !validUTF8(words)]
}

# Whether `words` are Western. Those have neither four accented letters in a row, nor the bytes that
# begin Japanese characters, which are rare signs in Windows-1252, one after the other.
are_western <- function(words) {
  odd <- "[\\x80-\\xff]{4}|[\\x81-\\x9f].[\\x81-\\x9f]"
  length(words) == 0L || mean(grepl(odd, words, perl = TRUE, useBytes = TRUE)) < 0.3
}

# The code pages that `words` could be in, likeliest first. stringi decides if it is installed, has
# several words and is sure. Otherwise it is the share of words that are common in each.
likely_encodings <- function(words) {
  common <- vapply(code_pages, function(pattern) {
    mean(grepl(paste0("^[A-Za-z]*(?:", pattern, ")"), words, perl = TRUE, useBytes = TRUE))
  }, 0)
  pages <- names(code_pages)[order(-common)][sort(common, decreasing = TRUE) >= 0.6]
  if (length(words) >= 5L && requireNamespace("stringi", quietly = TRUE)) {
    found <- stringi::stri_enc_detect(charToRaw(paste(words, collapse = " ")))[[1L]]
    sure <- detected_pages[found$Encoding[found$Confidence >= 0.6]]
    pages <- unique(c(unname(sure[!is.na(sure)]), pages))
  }
  decodes <- function(page) !anyNA(tryCatch(iconv(words, page, "UTF-8"), error = function(e) NA))
  Filter(decodes, pages)
}

# The code page of the `lines` of the file `label`, with a warning; or `NULL` for Windows-1252, and
# if none fits.
guess_encoding <- function(lines, label) {
  words <- legacy_words(lines)
  pages <- if (!are_western(words)) likely_encodings(words)
  if (length(pages) == 0L) {
    return(NULL)
  }
  samples <- vapply(pages, function(page) some_of(iconv(words, page, "UTF-8"), 3L), "")
  note_arguments(encoding = pages[1L])
  warn_epi(c(
    "{label} is not UTF-8. Its encoding was guessed to be {pages[1L]}.",
    as_bullets(paste0("With ", advise_each("encoding", pages), " it contains ", samples, "."), "i")
  ), class = "epispread_guess")
  pages[1L]
}
