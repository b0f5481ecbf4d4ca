test_that("a date's version is the last that had been published", {
  versions <- check_versions(data.frame(
    region = 1e5, date = c("2021-01-04", "2021-01-04", "2021-01-11"),
    as_of = c("2021-01-12", "2021-01-05", "2021-01-12"), cases = c(9, 7, 3)
  ), "cases", "100000")
  expect_equal(versions_on(versions, as.Date("2021-01-11"))$cases, 7)
  expect_equal(versions_on(versions, as.Date("2021-01-12"))$cases, c(9, 3))
  expect_refusal(check_versions(versions[c(1, 1), ], "cases", "100000"), "two rows")
  expect_refusal(check_versions(versions, "cases", "A"), "none of the panel's regions")
  expect_refusal(check_versions(versions[-3], "cases", "100000"), "as_of")
})

test_that("versions are matched to the panel's regions, and those of others are named", {
  versions <- data.frame(region = c("ayr", "Bute", "Mull"), date = march(1), as_of = march(4:2))
  expect_signal(kept <- check_versions(versions, NULL, c("Ayr", "Bute")), "not used: Mull.")
  expect_equal(kept$region, c("Bute", "Ayr"))
  rows <- regions_table(A = 1:3, B = 1:3)
  expect_equal(anyDuplicated(row_keys(rows, c("A", "B"))), 0)
})
