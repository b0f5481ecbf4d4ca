test_that("separators, titles, blank rows and order make no difference", {
  forms <- list(
    gsub(",", ";", long_lines), gsub(",", "\t", long_lines), gsub(",", " | ", long_lines),
    c("Cases, by region, in March", "Source:,invented", "", long_lines),
    c("sep=;", gsub(",", ";", long_lines)),
    append(long_lines, c("", ",,,", long_lines[1L]), 3L),
    c(" Region , DATE,Cases ,deaths", rev(long_lines[-1L])),
    c("region,date,\"new\ncases\",deaths", long_lines[-1L]),
    paste0(",", long_lines, ",,"),
    paste0("\"", gsub(",", "\",\"", long_lines), "\"")
  )
  for (lines in forms) expect_long_panel(text_file(lines))
})

test_that("files without a table are refused", {
  expect_refusal(read_panel(text_file(raw())), "empty")
  expect_refusal(read_panel(text_file(long_lines[1L])), "no rows")
  expect_refusal(read_panel(text_file(c("<!DOCTYPE html>", "a,b"))), "not a table")
})
