# Each week a case causes 0.5 at home and 0.3 in the seven other regions together.
mixing_panel <- function() {
  cases <- matrix(25, 300, 8)
  with_seed(1, for (week in 2:300) {
    last <- cases[week - 1, ]
    cases[week, ] <- rnbinom(8, mu = 5 + 0.5 * last + 0.3 * (sum(last) - last) / 7, size = 10)
  })
  weeks <- as.Date("2015-01-05") + 7 * 0:299
  data.frame(region = rep(LETTERS[1:8], each = 300), date = weeks, cases = c(cases))
}

test_that("a panel is split close to the shares that it was simulated with", {
  panel <- mixing_panel()
  expect_message(total <- spread_sources(panel, "total"), "attributes [45][0-9]% of the cases to")
  shares <- c(total$baseline, total$own, total$imported) / total$observed
  expect_lt(max(abs(shares - c(0.2, 0.5, 0.3))), 0.08)
  expect_refusal(spread_sources(panel[1:300, ]), "at least two regions")
  expect_refusal(spread_sources("cases.csv"), "a panel or a fit")
})

test_that("a region that stops early costs its own rows, and a late one its last dates", {
  panel <- mixing_panel()
  split <- function(panel) suppressMessages(spread_sources(panel, "region"))
  stopped <- panel[-(30:300), ]
  expect_equal(split(stopped), split(subset(panel, region != "A")))
  expect_match(capture_messages(spread_sources(stopped)), "Left out A, whose", all = FALSE)
  expect_equal(split(panel[-300, ]), split(subset(panel, date < max(date))))
  expect_match(capture_messages(spread_sources(panel[-300, ])), "the dates after", all = FALSE)
})

test_that("a split of few of the cases, or by a model that fits badly, is warned of", {
  panel <- mixing_panel()
  panel$cases[seq(2, 298, by = 2)] <- NA
  expect_warning(suppressMessages(spread_sources(panel)), "covers only")
  # Huge reports that lead to no further cases are far from the model.
  panel <- mixing_panel()
  panel$cases[seq(10, 290, by = 20)] <- 1e5
  expect_match(capture_warnings(suppressMessages(spread_sources(panel))), "fits badly", all = FALSE)
})
