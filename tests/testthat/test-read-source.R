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
