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

test_that("one mistyped day of publication does not become today", {
  versions <- half_late_versions()
  medians <- function(x) quietly(nowcast_incidence(versioned_panel(x), NULL, 0.5, 1))$predicted
  last <- which(versions$as_of == max(versions$as_of))
  for (rows in list(last[1], max(last), last)) {
    mistyped <- versions
    mistyped$as_of[rows] <- mistyped$as_of[rows] + 365
    expect_signal(epi_panel(mistyped, as_of = "as_of"), "mistyped, so it is taken as 2021-08-23")
    expect_equal(medians(mistyped), medians(versions))
  }
  mistyped$as_of[last] <- max(versions$as_of) + 14
  expect_equal(medians(mistyped), medians(versions))
  mistyped$as_of[last] <- max(versions$as_of) - 365
  expect_signal(nowcast_incidence(versioned_panel(mistyped)), "over a month before")
  # A late revision of many counts may be the final one.
  revised <- transform(versions[last, ], as_of = as_of + 200, cases = 400)
  expect_signal(epi_panel(rbind(versions, revised), as_of = "as_of"), "If that is mistyped")
  expect_equal(medians(rbind(versions, revised)), rep(400, 3), tolerance = 0.02)
})
