totals_of <- function(panel) quietly(as_panel(panel))$cum_cases

test_that("the totals follow a corrected count, on any row and without the record too", {
  panel <- one_region(c(5, 900, 7, 8, 6))
  corrected <- function(panel, row, value) replace(panel, "cases", replace(panel$cases, row, value))
  expect_signal(as_panel(corrected(panel, 2, 9)), "rebuilt from cases, because they disagree for A")
  expect_equal(totals_of(corrected(panel, 2, 9)), c(5, 14, 21, 29, 35))
  expect_equal(totals_of(corrected(panel, 1, 1)), c(1, 901, 908, 916, 922))
  expect_equal(totals_of(corrected(panel, 2, NA)), c(5, NA, 12, 20, 26))
  expect_equal(totals_of(corrected(data.frame(as.list(panel)), 2, 9)), c(5, 14, 21, 29, 35))
  # The cases before a cut and those of an opening total stay, and so does a total after a gap.
  expect_equal(totals_of(corrected(panel[3:5, ], 2, 1)), c(912, 913, 919))
  opening <- one_region(c(100, 105, 1000, 1007), c(1, 2, 5, 6), cumulative = TRUE)
  expect_equal(totals_of(corrected(opening, 3, 9)), c(100, 105, 114, 121))
  expect_silent(as_panel(panel[3:5, ]))
  expect_silent(as_panel(opening))
})

test_that("a typo corrected in place by data.table reaches the totals", {
  panel <- one_region(c(5, 900, 7, 8, 6))
  data.table::set(panel, 2L, "cases", 9)
  expect_equal(totals_of(panel), c(5, 14, 21, 29, 35))
})

test_that("totals start anew if the counts were replaced, and go on over added rows", {
  panel <- one_region(c(50, 40, 70, 60, 90, 30))
  expect_equal(totals_of(transform(panel[2:6, ], cases = 1:5)), cumsum(1:5))
  added <- function(cum_cases) rbind(panel, list("A", march(7), 4, cum_cases))
  expect_equal(totals_of(added(NA))[7], 344)
  expect_equal(totals_of(rbind(panel[1:5, ], list("A", march(6), 30, NA))), panel$cum_cases)
  expect_equal(totals_of(added(4))[7], 344)
  expect_warning(as_panel(added(340)), "does not add up from the new counts for A on 2020-03-07")
})

test_that("totals that the user changed, or that hold a removed row, stand with a warning", {
  panel <- one_region(c(5, 900, 7, 8, 6))
  expect_warning(cut <- as_panel(panel[-2, ]), "still include rows that were removed")
  expect_equal(cut$cum_cases, c(5, 912, 920, 926))
  expect_equal(totals_of(data.frame(as.list(panel[-2, ]))), cut$cum_cases)
  expect_message(as_panel(panel[-4, ]), "does not add up")
  panel$cum_cases <- c(5, 14, 21, 29, 35)
  expect_warning(checked <- as_panel(panel), class = "epispread_stale_totals")
  expect_equal(checked$cum_cases, panel$cum_cases)
})

test_that("repairs follow a renamed region, and end with an edit of a repaired value", {
  data <- regions_table(A = c(4, 10, -4, 5), B = c(1, 8, -2, 6))
  panel <- quietly(clean_panel(epi_panel(data)))
  renamed <- transform(panel, region = ifelse(region == "A", "Ayr", "Bute"))
  expect_equal(as_published(as_panel(renamed))$cases, data$cases)
  panel$cases[c(2, 5)] <- c(3, 2)
  expect_equal(repairs(panel)$region, c("B", "B"))
  expect_equal(as_published(quietly(as_panel(panel)))$cases, c(4, 3, 0, 5, 2, 8, -2, 6))
})

test_that("last dates are screened again if they are new, and lose their flag if corrected", {
  steady <- with_seed(1, rpois(28, 1000))
  low <- quietly(epi_panel(regions_table(A = c(steady, 10), B = c(steady, 0))))
  low$cases[29] <- 2000
  expect_length(flagged_incomplete(quietly(as_panel(low))), 0)
  longer <- rbind(one_region(steady), list("A", march(29), 10, NA))
  expect_warning(reproduction_number(longer, 0:1), class = "epispread_incomplete_dates")
  expect_equal(flagged_incomplete(clean_panel(longer)), march(29))
})

test_that("whole rates stay rates until they are made counts", {
  data <- data.frame(region = "A", date = march(1:20), per_100k = with_seed(1, rpois(20, 30)))
  rates <- quietly(epi_panel(data, cases = "per_100k"))
  bare <- data.frame(as.list(rates))
  unit <- function(panel) panel_unit(quietly(as_panel(panel)))
  for (panel in list(rates, bare, rates[1:3])) {
    expect_equal(unit(transform(panel[20:5, ], region = "B", date = date + 3)), "rate")
    expect_equal(unit(transform(panel, cases = round(cases * 2.6))), "count")
  }
  expect_named(quietly(clean_panel(transform(rates, cases = 3 * cases))), names(rates)[1:4])
})
