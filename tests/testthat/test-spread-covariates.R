test_that("faulty pairs are refused by name", {
  panel <- simulate_panel(3, 20, seed = 1)
  pairs <- data.frame(from = c("R1", "R2"), to = c("R2", "R3"), km = c(5, 0))
  fit <- function(pairs, between = ~km) fit_spread(panel, spread_model(~1, between, pairs = pairs))
  expect_refusal(fit(pairs, ~ I(1 / km)), "R2 to R3")
  expect_refusal(fit(pairs[c(1, 1), ]), "repeats R1 to R2")
  expect_refusal(fit(transform(pairs, to = "X")), "No row")
  expect_refusal(fit(pairs, ~miles), "miles")
  expect_message(fit(rbind(pairs, list("R1", "X", 1))), "outside the panel are not used: X")
})

test_that("lag() in a formula goes by date within the region", {
  panel <- covariate_panel(3, 20)[-25, ]
  fit <- quietly(fit_spread(panel, spread_model(controls = ~ lag(rain, 4), pooling = "pooled")))
  rows <- augment(fit)
  earlier <- match(paste(rows$region, rows$date - 4), paste(panel$region, panel$date))
  expect_equal(rows[["lag(rain, 4)"]], panel$rain[earlier])
})
