two_waves <- function(seed = 1, period = 1) {
  day <- seq(1, 300, period)
  mean <- period * (1e4 * stats::dnorm(day, 60, 15) + 5e4 * stats::dnorm(day, 200, 20) + 2)
  counts_panel(with_seed(seed, stats::rnbinom(length(day), 20, mu = mean)), period = period)
}

test_that("two waves are split in their trough, by day and by week, and no case is lost", {
  for (period in c(1, 7)) {
    for (seed in 1:5) {
      panel <- two_waves(seed, period)
      found <- waves(panel)
      day <- function(date) as.numeric(date - min(panel$date)) + 1
      expect_lt(max(abs(day(found$peak) - c(60, 200))), 15)
      expect_true(day(found$end[1]) > 95 && day(found$end[1]) < 145)
      expect_equal(found$start[2], found$end[1] + period)
      expect_equal(sum(found$cases), sum(panel$cases))
    }
  }
  expect_draws(autoplot(found))
})

test_that("noise and a backlog make no wave, and a wave that still rises is not complete", {
  flat <- with_seed(1, matrix(stats::rnbinom(200 * 20, 5, mu = 50), 200))
  flat[100, ] <- 2000
  expect_lte(nrow(waves(counts_panel(flat))), 21)
  expect_equal(waves(two_waves()[1:190, ])$complete, c(TRUE, FALSE))
})

test_that("a chosen wave is fitted on its own", {
  rise <- function(size, peak) diff(size * plogis(0:240, peak, 8))
  panel <- counts_panel(with_seed(1, stats::rpois(240, rise(1e4, 60) + rise(5e4, 180))))
  size <- function(wave) {
    glance(fit_diffusion(panel, "richards", family = "negbin", wave = wave))$final_size
  }
  expect_equal(c(size(1), size(2)) / c(1e4, 5e4), c(1, 1), tolerance = 0.03)
  expect_equal(size("last"), size(2))
  expect_refusal(fit_diffusion(panel, "logistic", wave = 3), "no wave 3")
})

test_that("Italy has its three waves to the summer of 2021", {
  file <- real_file("dpc", "dati-regioni.tar.xz")
  italy <- quietly(aggregate_regions(clean_panel(read_panel(file, until = "2021-06-15"))))
  expect_equal(format(waves(italy)$peak, "%Y-%m"), c("2020-03", "2020-11", "2021-03"))
})
