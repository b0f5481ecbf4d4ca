test_that("a panel keeps its class and repairs through subsetting, merging and dplyr", {
  panel <- quietly(clean_panel(one_region(c(4, 10, -4, 5))))
  kept <- list(
    panel[1:3, ], panel[c("region", "date", "cases")], subset(panel, date > "2020-03-01"),
    merge(panel, data.frame(region = "A", area = 1))
  )
  if (requireNamespace("dplyr", quietly = TRUE)) {
    kept <- c(kept, list(dplyr::mutate(dplyr::filter(panel, cases < 99), double = 2 * cases)))
  }
  for (result in kept) {
    expect_s3_class(result, "epi_panel")
    expect_equal(repairs(result), repairs(panel))
  }
  expect_identical(class(panel[c("region", "date")]), "data.frame")
  expect_equal(panel[, "cases"], c(4, 6, 0, 5))
})

test_that("printing gives the extent and the first rows", {
  expect_output(print(simulate_panel(seed = 1)), "6 regions, 2020-03-01 to 2020-06-28.*710 more")
})

test_that("ten rows are printed by default, and the rest are counted", {
  printed <- function(...) utils::capture.output(print(...))
  panel <- one_region(rep(1, 11))
  lines <- printed(panel)
  expect_equal(lines[1], "Panel of 1 region, 2020-03-01 to 2020-03-11")
  expect_equal(lines[-(1:12)], "... and 1 more rows")
  expect_equal(lengths(list(printed(panel, 11), printed(panel, Inf))), c(13, 13))
  expect_match(printed(panel[1, ])[1], "^Panel of 1")
  expect_no_match(printed(panel[0, ])[1], "Panel")
  expect_signal(print(panel, -1), "a whole number (at least 0) or Inf")
  panel$date[11] <- NA
  expect_match(printed(panel)[1], "to 2020-03-10")
})
