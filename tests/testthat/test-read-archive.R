test_that("compressed files are read, unless they are cut short", {
  many <- c("region,date,cases", paste0(1:3000, ",2020-03-01,", 3000:1))
  for (open in list(gzfile, bzfile, xzfile)) {
    expect_long_panel(packed_file(long_lines, open))
    bytes <- readBin(packed_file(many, open), "raw", 1e6)
    expect_refusal(read_panel(text_file(bytes[seq_len(length(bytes) %/% 2L)])), "counts.csv")
  }
})

test_that("folders and archives give their data files", {
  folder <- tempfile()
  text_file(long_lines[1:3], "a.csv", folder)
  text_file(long_lines[-(2:3)], "b.csv", folder)
  text_file("Not data", "README.md", folder)
  expect_long_panel(folder)
  withr::local_dir(folder)
  archive <- tempfile()
  utils::tar(archive, compression = "xz", tar = "internal")
  expect_long_panel(archive)
  skip_if(Sys.which("zip") == "", "zip is not installed")
  utils::zip(paste0(archive, ".zip"), list.files(), "-q")
  expect_long_panel(paste0(archive, ".zip"))
})
