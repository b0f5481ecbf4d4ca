test_that("the search by counts finds a shock of two days wherever it lies", {
  for (first in c(3, 21, 47)) {
    days <- 1:70
    clock <- days + 3 * pmax(0, pmin(days, first + 2) - first)
    means <- diff(c(0, 9000 * (1 - exp(-0.13 * clock)) / (1 + 64 * exp(-0.13 * clock))))
    panel <- counts_panel(with_seed(first, rnbinom(70, 60, mu = means)))
    fit <- function(...) quietly(fit_diffusion(panel, "gbm_rect", family = "negbin", ...))[[1]]
    from_truth <- fit(start = c(p = 0.002, q = 0.128, c = 3, a = first, b = first + 2))
    expect_gt(c(logLik(fit())), c(logLik(from_truth)) - 0.01)
  }
})

test_that("moved shocks keep their first day before their last", {
  moved <- moved_shocks(cbind(c(1, 2, 4)), 1:3, 1)
  expect_true(all(moved[2, ] >= 0 & moved[2, ] < moved[3, ]))
  expect_setequal(moved[3, ], c(2.5, 4, 5.5, 7, 9, 12))
})

test_that("on Italy's waves it reaches optima that 300 random starts found", {
  panel <- quietly(clean_panel(
    read_panel(real_file("dpc", "dati-regioni.tar.xz"), until = "2021-07-31"),
    backlogs = "spread"
  ))
  found <- waves(panel)[3, ]
  wave <- subset(panel, region == found$region & date >= found$start & date <= found$end)
  fit <- function(...) quietly(fit_diffusion(wave, "gbm_rect", family = "negbin", ...))[[1]]
  best <- fit(start = c(p = 0.00365, q = 0.0338, c = -0.86, a = 1.07, b = 3.63))
  expect_gt(c(logLik(fit())), c(logLik(best)) - 0.01)
})
