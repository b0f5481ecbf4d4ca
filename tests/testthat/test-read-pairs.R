test_that("a matrix gives its flows between regions", {
  file <- text_file(c(
    "TIME,C_LOAD,Lombardy,Lazio,Molise,Total", "2015,Lombardia,900,\"1,250\",:,2150",
    "2015,Lazio,30,400,0,430", "2015,Molise,,7,1,8", "2015,Total,930,1657,1,2588"
  ))
  expect_match(capture_messages(pairs <- read_pairs(file, "rail")), "2 pairs", all = FALSE)
  expect_equal(as.data.frame(pairs), data.frame(
    from = c("LOM", "LAZ", "LAZ", "MOL"), to = c("LAZ", "LOM", "MOL", "LAZ"),
    rail = c(1250, 30, 0, 7)
  ), ignore_attr = "format_version")
})

test_that("a matrix written by R is read, and unmatched names are listed", {
  file <- tempfile()
  utils::write.csv(matrix(1:9, 3L, dimnames = list(c("A", "B", "C"), c("A", "B", "D"))), file)
  expect_warning(pairs <- read_pairs(file), "C, D")
  expect_equal(pairs$flow[pairs$from == "A"], c(4, 7))
})

test_that("other tables are refused", {
  expect_refusal(read_pairs(text_file(long_lines)), "origin-destination")
  expect_refusal(read_pairs(text_file(c("o,A,B", "A,1,2", "B,3,4", "A,5,6"))), "more than one")
  expect_refusal(read_pairs(text_file(c("o,A,B", "A,1,x", "B,3,4"))), "line 2")
  expect_refusal(read_pairs("flows.csv", name = "from"), "name")
})

test_that("the real rail passengers add up", {
  file <- real_file("covariates", "eurostat-rail-passengers.csv")
  raw <- as.matrix(utils::read.csv(file)[-(1:2)])
  pairs <- suppressMessages(read_pairs(file))
  expect_equal(sum(pairs$flow), sum(raw[row(raw) != col(raw)], na.rm = TRUE))
  expect_equal(pairs$flow[pairs$from == "ABR" & pairs$to == "EMR"], 205538)
})

test_that("two regions are a matrix, and an empty diagonal needs no message", {
  read <- function(...) read_pairs(text_file(c(...)))
  expect_equal(expect_silent(read("o,A,B", "A,,2", "B,3,"))$flow, c(2, 3))
  expect_signal(read("o,A,B", "A,1,", "B,3,4"), "1 pair has no value")
  expect_signal(read("o,A,B,C", "A,1,2,3", "B,3,4,5"), "only a destination: C.")
  expect_signal(read("o,A,B", "A,1,2"), "counts.csv is not an origin-destination")
  expect_signal(read("o,A,B,B", "A,1,2,2", "B,3,4,4"), "counts.csv has two columns for one")
})

test_that("a list of borders holds both ways, and one with numbers is as it is", {
  borders <- c("Ohio,Indiana", "Indiana,Illinois")
  expected <- list(
    from = c("Ohio", "Indiana", "Indiana", "Illinois"),
    to = c("Indiana", "Illinois", "Ohio", "Indiana"), border = rep(1, 4)
  )
  for (lines in list(c("state,neighbour", borders), borders)) {
    expect_same(quietly(read_pairs(text_file(lines))), expected)
  }
  flows <- text_file(c("destination,origin,n", "Veneto,Lombardy,\"1,200.5\"", "Veneto,Veneto,3"))
  expect_same(read_pairs(flows, "trips")[c("from", "to", "trips")], list("LOM", "VEN", 1200.5))
})

test_that("a list is read whatever its header, its ids and its lists of neighbours", {
  pairs <- function(...) with(quietly(read_pairs(text_file(c(...)))), paste(from, to))
  expect_signal(read_pairs(text_file(c("Spain,Portugal", "Chad,Mali"))), "that the first line")
  expect_equal(pairs("Spain,Portugal", "Chad,Mali")[1], "Spain Portugal")
  expect_equal(pairs("destination_state,origin_state,n", "Ohio,Utah,3"), "Utah Ohio")
  expect_length(pairs("id,country,neighbour", "1,Chad,Mali", "2,Mali,Niger"), 4)
  expect_equal(pairs("state,neighbours", "Ohio,\"Indiana, Kentucky\"")[2], "Ohio Kentucky")
})
