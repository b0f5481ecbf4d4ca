test_that("totals, units and notes are set aside with a message", {
  for (row in c("Total,,14236,9", ",TOTALE,14236,9", "Total,2020-03-12,1215,3", "Invented,,,")) {
    file <- text_file(c(long_lines, row))
    expect_message(read_panel(file), "line 6")
    expect_long_panel(file)
  }
  expect_long_panel(text_file(append(long_lines, ",,people,people", 1L)))
})

test_that("up to 20 notes are set aside below a table of three columns or more", {
  rows_kept <- function(notes, width = 3) {
    data <- data.frame(region = c("A", notes), date = NA, cases = NA)
    data[1, -1] <- list("2020-03-01", 1)
    nrow(quietly(drop_margins(data[seq_len(width)])))
  }
  expect_equal(c(rows_kept(rep("Note", 20)), rows_kept(rep("Note", 21))), c(1, 2))
  expect_equal(c(rows_kept("Note", 2), rows_kept(c("Note", "NY"))), c(2, 3))
  expect_signal(read_panel(text_file(c(long_lines, "Invented,,,"))), "(\"Invented\")")
  expect_signal(read_panel(text_file(c(long_lines, "x,Sum,1,1"))), "counts.csv (\"Sum\")")
})

test_that("a row of units needs a row below it, and a table of counts or dates", {
  expect_equal(nrow(drop_margins(data.frame(region = "A", cases = "people"))), 1)
  expect_equal(nrow(drop_margins(data.frame(region = c("A", "B"), coast = "yes"))), 2)
  units <- data.frame(region = c(NA, "A"), cases = c("people", "1"))
  expect_signal(drop_margins(units), "Set aside as notes: row 1 (\"people\").")
})
