# Decode a named list of raw files to UTF-8 text in which every line ends in one newline.
decode_sources <- function(sources, encoding, call) {
  texts <- unlist(Map(decode_unicode, sources, names(sources), list(call)))
  legacy <- which(!validUTF8(texts))
  if (length(legacy) > 0L && is.null(encoding)) {
    lines <- strsplit(texts[utils::head(legacy, 50L)], "\n", fixed = TRUE, useBytes = TRUE)
    lines <- unlist(lines, use.names = FALSE)
    encoding <- guess_encoding(lines[!validUTF8(lines)], some_of(names(texts)[legacy], 3L))
  }
  for (i in legacy) texts[i] <- decode_legacy(texts[[i]], names(texts)[i], encoding, call)
  if (length(legacy) > 0L && is.null(encoding)) {
    inform_epi(c(
      "Not UTF-8, so read as Windows-1252: {some_of(names(texts)[legacy], 3L)}.",
      i = "If names look wrong, set {.arg encoding}."
    ))
  }
  returns <- grepl("\r", texts, perl = TRUE, useBytes = TRUE)
  texts[returns] <- gsub("\r{1,2}\n|\r", "\n", texts[returns], perl = TRUE, useBytes = TRUE)
  Encoding(texts) <- "UTF-8"
  marked <- startsWith(texts, "\ufeff")
  texts[marked] <- sub("^\ufeff+", "", texts[marked], perl = TRUE)
  open <- !endsWith(texts, "\n")
  texts[open] <- paste0(sub("\032$", "", texts[open], perl = TRUE), "\n")
  texts
}

# The text of a file's bytes, converted if it is UTF-16 or UTF-32.
decode_unicode <- function(bytes, label, call) {
  if (length(grepRaw(as.raw(0L), bytes, fixed = TRUE)) == 0L) {
    return(rawToChar(bytes))
  }
  # Digits and separators leave zeros in the high bytes of each code unit.
  sample <- utils::head(bytes, 4000L)
  zeros <- rowMeans(matrix(sample[seq_len(length(sample) %/% 4L * 4L)] == 0, 4L)) > 0.25
  wide <- c(`0101` = "UTF-16LE", `1010` = "UTF-16BE", `0111` = "UTF-32LE", `1110` = "UTF-32BE")
  from <- wide[paste(as.integer(zeros), collapse = "")]
  if (!is.na(from)) bytes <- iconv(list(bytes), from, "UTF-8", toRaw = TRUE)[[1L]]
  zero <- grepRaw(as.raw(0L), c(bytes, if (is.null(bytes)) raw(1L)), fixed = TRUE)
  if (length(zero) > 0L) {
    abort_epi(c(
      "{label} is damaged or not text: line {sum(bytes[seq_len(zero)] == 10) + 1} has a zero byte.",
      i = "Save it as CSV or xlsx."
    ), call = call)
  }
  rawToChar(bytes)
}

# Convert the lines that are not UTF-8, as files joined end to end can mix encodings.
decode_legacy <- function(text, label, encoding, call) {
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
  legacy <- which(!validUTF8(lines))
  # In a code page of two bytes a character, a short line can be valid UTF-8 by chance.
  beyond_ascii <- grep("[\\x80-\\xff]", lines, perl = TRUE, useBytes = TRUE)
  doubled <- isTRUE(grepl("932|936|949|950|JIS|GB|EUC|BIG", encoding, ignore.case = TRUE))
  if (doubled && length(legacy) > length(beyond_ascii) / 2) legacy <- beyond_ascii
  lines[legacy] <- if (is.null(encoding)) {
    decode_western(lines[legacy])
  } else {
    with_context(iconv(lines[legacy], encoding, "UTF-8"), "Unknown `encoding`.", call)
  }
  if (anyNA(lines)) {
    abort_epi(c(
      "Line {which.max(is.na(lines))} of {label} is neither UTF-8 nor
       {encoding %||% 'Windows-1252'}.",
      i = "Set {.arg encoding}, such as {.val CP1251} or {.val GBK}; {.fn iconvlist} has them all."
    ), call = call)
  }
  Encoding(lines) <- "UTF-8"
  paste(lines, collapse = "\n")
}

# Lines of Windows-1252, or of UTF-8 with some such letters; `NA` for those of another script.
decode_western <- function(lines) {
  letter <- "(?:[\\xc2-\\xc5][\\x80-\\xbf]|\\xe2[\\x80-\\xbf]{2})"
  text <- iconv(lines, "CP1252", "UTF-8")
  for (i in grep(letter, lines, perl = TRUE, useBytes = TRUE)) {
    pattern <- paste0(letter, "(*SKIP)(*FAIL)|[\\x80-\\xff]")
    bytes <- as.list(charToRaw(lines[i]))
    stray <- gregexpr(pattern, lines[i], perl = TRUE, useBytes = TRUE)[[1L]]
    bytes[stray] <- iconv(bytes[stray], "CP1252", "UTF-8", sub = "?", toRaw = TRUE)
    text[i] <- rawToChar(unlist(bytes))
  }
  # Western words do not have four accented letters in a row.
  others <- gsub(letter, " ", lines, perl = TRUE, useBytes = TRUE)
  replace(text, grepl("[\\xa1-\\xff]{4}", others, perl = TRUE, useBytes = TRUE), NA)
}
