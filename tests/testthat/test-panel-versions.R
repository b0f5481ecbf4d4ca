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
