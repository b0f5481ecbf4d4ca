test_that("a block is the week to a day, in which a missing report is no gap", {
  panel <- epi_panel(regions_table(A = c(NA, 1:9), B = c(1:7, NA, 17, -50)))
  blocks <- block_counts(panel, panel_grid(panel))
  expect_equal(blocks[7:10, ], cbind(c(NA, 28, 35, 42), c(28, 27, 42, 0)), ignore_attr = TRUE)
  expect_true(all(is.na(blocks[1:6, ])))
})

test_that("rows shift with missing or held ends, and a measure keeps its last value", {
  x <- cbind(1:3)
  expect_equal(c(shift_rows(x, -1), shift_rows(x, 2, hold = TRUE)), c(NA, 1, 2, 3, 3, 3))
  expect_equal(c(carried_rows(cbind(1:4), c(NA, 5, NA, 6))), c(2, 2, 2, 4))
  state <- epidemic_state(cbind(c(1, 4, 9, 16)), 1)
  expect_equal(c(state$level[4], state$growth[4]), c(9, 5))
})

test_that("the score of following the counts is Wilcoxon's", {
  level <- rbind(c(3, 9, 1, 7, 8, 2))
  rose <- level %in% c(9, 8, 2)
  test <- stats::wilcox.test(level[rose], level[!rose], exact = FALSE, correct = FALSE)
  z <- following_scores(list(growth = level), rbind(rose), 0 * level)
  expect_equal(2 * stats::pnorm(-z[["growth"]]), test$p.value)
})
