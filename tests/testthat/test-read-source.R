test_that("sizes past the limit are refused, before or after decompression", {
  withr::local_options(epispread.max_bytes = 1000)
  lines <- rep(long_lines, 100L)
  expect_refusal(read_panel(text_file(lines)), "1,000 bytes")
  expect_refusal(read_panel(packed_file(lines, gzfile)), "1,000 bytes")
})

test_that("a path is never run as a command or parsed as a message", {
  expect_refusal(read_panel("echo a,b"), "Cannot find")
  expect_long_panel(text_file(long_lines, "a {b} c.csv"))
  empty <- tempfile()
  dir.create(empty)
  expect_refusal(read_panel(empty), "no CSV")
})

test_that("the limit on bytes can be reached, and holds for all files together", {
  lines <- c(long_lines, rep("", 500))
  plain <- text_file(lines)
  packed <- c(packed_file(lines, gzfile), packed_file(lines, gzfile))
  withr::local_options(epispread.max_bytes = file.size(plain))
  expect_long_panel(plain)
  expect_long_panel(packed[1])
  expect_signal(read_panel(packed), "past the limit")
})

test_that("a folder's files count in any case, but not lock files or folders", {
  folder <- dirname(text_file(long_lines, "A.CSV"))
  text_file("locked", "~$a.xlsx", folder)
  dir.create(file.path(folder, "old.csv"))
  expect_long_panel(folder)
  for (bad in list("", NA_character_)) expect_signal(read_panel(bad), "must be paths or URLs")
})

test_that("files of one name are told apart by their paths, and three places are named", {
  files <- c(text_file(long_lines), text_file(c(long_lines[1], "A,2020-03-12,x,0")))
  expect_signal(read_panel(files), paste("line 2 of", files[2]))
  expect_signal(read_panel(text_file(c(long_lines, rep("Note", 4)))), "8 of counts.csv and 1 more")
})
