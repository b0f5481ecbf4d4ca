test_that("Unicode is read with or without its mark", {
  marked <- replace(long_lines, 1L, paste0("\ufeff", long_lines[1L]))
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_long_panel(text_file(long_lines, encoding = encoding))
    expect_long_panel(text_file(marked, encoding = encoding))
  }
})

test_that("Windows-1252 is read with a message, also within UTF-8", {
  file <- text_file(long_lines, encoding = "CP1252")
  expect_message(read_panel(file), "Windows-1252")
  expect_long_panel(file)
  mixed <- c(charToRaw("region,date,cases\n\u00e9"), as.raw(0xe8), charToRaw(",2020-03-01,1"))
  expect_equal(read_quietly(text_file(mixed))$region, "\u00e9\u00e8")
})

test_that("another script is guessed aloud, or read in its encoding", {
  name <- "\u041c\u043e\u0441\u043a\u0432\u0430"
  file <- text_file(c("region,date,cases", paste0(name, ",2020-03-01,1")), encoding = "CP1251")
  expect_equal(following_advice(file)$region, name)
  expect_refusal(read_panel(file, encoding = "none"), "encoding")
  expect_equal(read_panel(file, encoding = "CP1251")$region, name)
})

test_that("any line ending is read, and binary files are refused", {
  for (ending in c("\r\n", "\r", "\r\r\n")) {
    expect_long_panel(text_file(charToRaw(paste(long_lines, collapse = ending))))
  }
  expect_refusal(read_panel(text_file(as.raw(c(97, 10, 98, 0, 99)))), "line 2")
  for (seed in 1:4) {
    expect_refusal(read_quietly(text_file(with_seed(seed, as.raw(sample(0:255, 300L, TRUE))))))
  }
})

test_that("a closing Ctrl-Z is dropped, and the line that cannot be decoded is named", {
  expect_long_panel(text_file(charToRaw(paste0(paste(long_lines, collapse = "\n"), "\032"))))
  expect_long_panel(text_file(long_lines, encoding = "UTF-32BE"))
  accented <- function(n) {
    text_file(c(long_lines[1], paste0(strrep("\u00e9", n), ",2020-03-01,1,0")), encoding = "CP1252")
  }
  expect_equal(read_quietly(accented(3))$region, "\u00e9\u00e9\u00e9")
  expect_signal(read_panel(accented(4)), "Line 2 of counts.csv is neither")
  expect_false(signals(read_panel(accented(4), encoding = "CP1252")))
})
