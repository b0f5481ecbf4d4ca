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
