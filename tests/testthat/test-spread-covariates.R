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

test_that("`t` counts periods, and a season is a year of them unless told", {
  columns <- function(formula, period) {
    panel <- counts_panel(wave_counts(20), period = period)[1:20, ]
    do.call(cbind, covariate_columns(formula, as_panel(panel), "controls", NULL, NULL)$columns)
  }
  harmonics <- function(year, k) cbind(sin(2 * pi * k * 0:19 / year), cos(2 * pi * k * 0:19 / year))
  expect_same(columns(~ t + season(), 1), cbind(0:19, harmonics(365.25, 1)))
  expect_same(columns(~ season(2), 7), cbind(harmonics(52, 1), harmonics(52, 2)))
  expect_same(columns(~ season(1, 5), 7), harmonics(5, 1))
  expect_equal(colnames(columns(~ season(2), 7))[2:3], c("season(2)cos1", "season(2)sin2"))
  expect_refusal(columns(~ season(3, 6), 1), "at least 1 and at most 2")
  expect_refusal(columns(~ season(1, 2), 1), "above 2")
  t <- 20:1
  season <- function(k) k * t
  expect_same(columns(~ t + season(2), 1), cbind(20:1, 2 * 20:1))
})

test_that("a factor loses its unused levels, and otherwise keeps its contrasts", {
  panel <- covariate_panel(2, 20)
  panel$tier <- factor(rep(c("a", "b"), 20), c("a", "none", "b"))
  terms <- function() names(coef(fit_spread(panel, plain_model(NULL, controls = ~tier))))
  expect_equal(terms(), c("(Intercept)", "tierb"))
  panel$tier <- C(droplevels(panel$tier), contr.sum)
  expect_equal(terms(), c("(Intercept)", "tier1"))
})
