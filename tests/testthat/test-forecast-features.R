test_that("a date's terms do not depend on later counts", {
  counts <- seasonal_counts(3)
  terms <- function(rows) {
    states <- count_states(counts[rows, ], 7)
    at <- horizon_terms(states, state_terms(states), 4L)
    third <- 2 * length(rows) + 1:120
    list(at$common[1:120, ], at$own[third, ], at$size[third, ])
  }
  expect_equal(terms(1:120), terms(seq_len(nrow(counts))))
})

test_that("earlier years give a repeating series back, a year ahead too", {
  x <- cbind(rep(c(1, 5, 9, 2, 4, 7, 3, 3, 8, 6, 2, 1), 3))
  season <- earlier_years(x, 12, 0.01)
  expect_equal(season[13:45], rep_len(x, 45)[13:45])
  expect_true(all(is.na(season[1:9])))
})

test_that("lags, roughness and a kernel's reach are as defined", {
  expect_equal(c(rows_back(cbind(1:4), 2)), c(1, 1, 1, 2))
  expect_equal(c(roughness(cbind(c(2, 0, -3))))^2, c(4, 3.6, 4.14) + 1e-5)
  expect_equal(c(season_reach(52, 3), season_reach(12, 3)), c(8, 3))
})

test_that("the terms of simulated weeks are as recorded", {
  counts <- seasonal_counts(2.2, c(2, 400, 2000), shift = c(0, 0, 0.2))
  counts[c(1:20, 70), 2] <- NA
  states <- count_states(counts, 7)
  terms <- horizon_terms(states, state_terms(states), 50L)
  expect_figures(lapply(terms, function(x) colSums(abs(x))))
})
