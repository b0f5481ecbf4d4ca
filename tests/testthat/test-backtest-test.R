# Two models' losses, whose difference is shared by the regions and overlaps between origins.
loss_table <- function(gain, origins = 40) {
  grid <- expand.grid(region = letters[1:5], step = 1:2, origin = seq_len(origins))
  shocks <- stats::rnorm(origins + 2)
  difference <- shocks[grid$origin + grid$step] + stats::rnorm(nrow(grid)) - gain
  targets <- data.frame(origin = .Date(7 * grid$origin), region = grid$region)
  targets$date <- targets$origin + 7 * grid$step
  both <- rbind(
    cbind(model = "a", targets, wis = 10), cbind(model = "b", targets, wis = 10 + difference)
  )
  structure(both, class = c("epi_backtest", "data.frame"))
}

test_that("equal models are seldom told apart, and a better one is", {
  withr::local_seed(1)
  rejected <- function(gain, times) mean(replicate(times, anova(loss_table(gain))$p.value < 0.05))
  expect_lt(rejected(0, 200), 0.09)
  expect_gt(rejected(0.8, 40), 0.9)
  table <- loss_table(1)
  expect_equal(anova(table)$ratio, mean(table$wis[table$model == "b"]) / 10)
  expect_refusal(anova(loss_table(0, 3)), "too few")
})
