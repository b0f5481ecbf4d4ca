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

# One member of a tar archive: a header of 512 bytes, and the text padded to whole blocks.
tar_entry <- function(name, text, type = "0", size = sprintf("%011o", nchar(text, "bytes"))) {
  header <- raw(512)
  fields <- list(name, size, type, "ustar")
  offsets <- c(0, 124, 156, 257)
  for (i in 1:4) header[offsets[i] + seq_len(nchar(fields[[i]]))] <- charToRaw(fields[[i]])
  c(header, charToRaw(text), raw(-nchar(text, "bytes") %% 512))
}

test_that("a tar archive gives its files in order and by long names, but no link or hidden file", {
  long <- paste0(strrep("d", 100), "/a.CSV")
  bytes <- c(
    tar_entry("z.csv", strrep("z", 512)), tar_entry("@LongLink", long, "L"), tar_entry("cut", "a"),
    tar_entry("link.csv", "", "2"), tar_entry("._z.csv", "x"), tar_entry("e.csv", ""),
    tar_entry("m.csv", strrep("m", 512), "")
  )
  expected <- c("a", "", strrep(c("m", "z"), 512))
  names(expected) <- c(long, "e.csv", "m.csv", "z.csv")
  for (end in c(0, 1024)) {
    expect_equal(vapply(unpack(c(bytes, raw(end)), "all.tar", 1e6, NULL), rawToChar, ""), expected)
  }
  expect_signal(read_panel(text_file(bytes[-length(bytes)])), "cut short or damaged")
  for (size in c("many", "-1")) {
    expect_signal(read_panel(text_file(tar_entry("a.csv", "a", size = size))), "cut short")
  }
  expect_signal(read_panel(text_file(tar_entry("README", "a"))), "holds no CSV")
  expect_equal(file_kind(charToRaw(paste0(strrep("a", 257), "ustar"))), "text")
})

test_that("four layers of packing are opened, and no more", {
  pack <- function(path, layer) {
    packed <- tempfile()
    connection <- gzfile(packed, "wb")
    writeBin(readBin(path, "raw", 1e4), connection)
    close(connection)
    packed
  }
  four <- Reduce(pack, 1:4, text_file(long_lines))
  expect_long_panel(four)
  expect_signal(read_panel(pack(four)), "too many nested archives")
})

test_that("a zip archive's only file may have any name, and its size counts unpacked", {
  skip_if(Sys.which("zip") == "", "zip is not installed")
  file <- text_file(c(long_lines, rep("", 500)), "counts")
  archive <- tempfile(fileext = ".zip")
  utils::zip(archive, file, "-qj")
  withr::local_options(epispread.max_bytes = file.size(file))
  expect_long_panel(archive)
  withr::local_options(epispread.max_bytes = file.size(file) - 1)
  expect_signal(read_panel(archive), "past the limit")
})
