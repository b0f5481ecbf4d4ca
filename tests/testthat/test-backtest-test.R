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

test_that("the variance is that of a regression on the slowest cosines", {
  table <- with_seed(1, loss_table(0.3, 30))
  difference <- with(table[table$model == "b", ], c(tapply(wis - 10, origin, sum)))
  # Forecasts overlap for two origins, which leaves 30 / 3 cosines; 30^(2 / 3) caps them at 9.
  cosines <- outer(1:30 - 0.5, 1:9, function(t, j) cos(pi * j * t / 30))
  error <- sqrt(anova(lm(difference ~ cosines))$`Mean Sq`[1] / 30)
  t <- mean(difference) / error
  expected <- c(30, 300, mean(difference) / 10, error / 10, t, 9, 2 * pt(-abs(t), 9))
  columns <- c("origins", "n", "difference", "std.error", "statistic", "df", "p.value")
  expect_same(unlist(anova(table)[columns]), expected)
  expect_equal(anova(table, against = "b")$statistic, -t)
  expect_equal(anova(table[table$origin <= .Date(42), ])$df, 2)
  expect_refusal(anova(table[table$origin <= .Date(35), ]), "5 origins are too few")
  expect_refusal(anova(table[table$model == "a", ]), "two models")
})
