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

test_that("a dip parts two waves on the stated side of each rule", {
  strength <- function(peaks, dip, noise = c(1e-9, 0, 0)) {
    .Call(C_r_split_waves, list(level = c(peaks[1], dip, peaks[2]), noise = noise))$strength
  }
  expect_equal(c(strength(c(900, 300), 199), strength(c(300, 900), 210)), c(1, 0.9 / 2))
  expect_equal(c(strength(c(1000, 101), 50), strength(c(1000, 90), 50)), c(1, 1.9 / 2))
  expect_equal(c(strength(c(1000, 21), 7), strength(c(1000, 18), 5)), c(1, 1.9 / 2))
  expect_equal(strength(c(1000, 21), 7.1), 1.21 / 2)
  # Twice the root of a Poisson count has a variance of 1, so a difference of two has one of 2.
  errors <- 2 * (sqrt(12) - sqrt(4)) / sqrt(2)
  expect_equal(strength(c(12, 12), 4, c(0, 1, 0)), errors / 3.5 / 2, tolerance = 1e-3)
})

test_that("counts are smoothed with the kernel of their period", {
  counts <- two_waves()$cases[31:72]
  smooth <- function(x, kernel) {
    vapply(seq_along(x), function(i) weighted.mean(x, kernel(abs(seq_along(x) - i))), 1)
  }
  median <- function(x, k) runmed(x, k, endrule = "keep")
  weekly <- smooth(counts, function(gap) gap <= 3)
  daily <- smooth(median(weekly, 15), function(gap) dnorm(gap / 4) * (gap <= 8))
  short <- function(x) smooth(median(x, 3), function(gap) pmax(2 - gap, 0))
  expect_equal(smooth_counts(counts, 1)$level, daily)
  expect_equal(smooth_counts(counts[-1], 1)$level, short(counts[-1]))
  expect_equal(smooth_counts(counts, 14)$level, short(counts))
  expect_equal(smooth_counts(counts, 30)$level, smooth(counts, function(gap) 4^-gap * (gap <= 1)))
  expect_equal(smooth_counts(c(0, 8, -20), 7)$level, c(8 / 3, 0, 0))
  overdispersion <- function(x, level, lag) {
    i <- seq(lag + 1, length(x) - lag)
    i <- i[level[i] >= stats::median(level)]
    z <- log(x + 0.5)
    lag * mad(z[i - lag] - 2 * z[i] + z[i + lag], 0, 1 / qnorm(0.75))^2 / 6
  }
  expected <- (10.25 + 100 * overdispersion(weekly, daily, 7)) / 14
  expect_equal(sum(smooth_counts(counts, 1)$noise * 10^(0:2)), expected)
  expected <- (10.25 + 100 * overdispersion(counts, short(counts), 1)) / 2
  expect_equal(sum(smooth_counts(counts, 7)$noise * 10^(0:2)), expected)
  noise <- function(level) sum(smooth_counts(rep(level, 9), 7)$noise)
  expect_equal(c(noise(0.9), noise(1), noise(1.1)), c(0, 0.625, 0.625))
})

test_that("waves meet at the last lowest point, and small bumps join a neighbour", {
  rise <- function(from, to) exp(seq(log(from), log(to), length.out = 9))[-1]
  counts <- c(rise(1, 8000), rise(8000, 90), rise(90, 120), rise(120, 50), rise(50, 5000))
  found <- find_waves(counts, 30)[c("start", "peak", "end", "complete")]
  expected <- list(start = c(1, 32), peak = c(8, 40), end = c(31, 40), complete = c(TRUE, FALSE))
  expect_equal(found, expected)
  expect_equal(find_waves(rev(counts), 30)$end, c(10, 40))
  flat <- c(rise(1, 8000), rise(8000, 1), rep(1, 5), rise(1, 8000), rise(8000, 1))
  expect_equal(find_waves(flat, 30)$end, c(20, 37))
  expect_equal(wave_rows(flat, 30, "last"), 21:37)
  wave <- c(600, 900, 900, 900, 600, 0, 0)
  complete <- function(first) find_waves(c(first, first, wave), 30)$complete
  expect_equal(c(complete(299), complete(301)), c(TRUE, FALSE))
  expect_refusal(wave_rows(numeric(9), 1, "last"), "0 waves, so there is no wave 1")
})

test_that("a total after a gap is shared out, and a region without cases is a failure", {
  panel <- list(
    date = as.Date("2020-03-01") + c(0:2, 4), cases = c(2, NA, NA, 6), cum_cases = c(2, NA, 10, 16)
  )
  expect_equal(even_counts(panel, 1:4, 1), c(2, 4, 4, 3))
  expect_equal(even_counts(panel, 1:3, 1), c(2, 4, 4))
  expect_equal(even_counts(panel, 1:2, 1), c(2, 0))
  expect_warning(found <- waves(counts_panel(cbind(two_waves()$cases, 0))), "no cases")
  expect_equal(failures(found)$region, "R02")
})

test_that("the plot shades and numbers each wave over the counts, as a centred mean if daily", {
  for (period in c(1, 7)) {
    panel <- two_waves(period = period)
    found <- waves(panel)
    plot <- autoplot(found)
    layers <- drawn_layers(plot)
    expect_equal(c(layers$rect$xmin, layers$rect$xmax), as.numeric(c(found$start, found$end)))
    expect_equal(layers$rect$fill, unname(series_colours[2:1]))
    expect_same(layers$text[c("x", "label")], data.frame(as.numeric(found$peak), 1:2))
    line <- layers$line[!is.na(layers$line$y), ]
    means <- stats::filter(panel$cases, if (period == 1) rep(1 / 7, 7) else 1)
    expect_equal(line$y, c(na.omit(c(means))))
    expect_equal(line$x, as.numeric(panel$date[!is.na(means)]))
    expect_equal(plot$labels$y, if (period == 1) "New cases, mean of 7 days" else "New cases")
  }
  both <- waves(counts_panel(cbind(panel$cases, rev(panel$cases)), period = 7))
  expect_equal(drawn_layers(autoplot(both, "R02"))$line$y, rev(panel$cases))
  expect_refusal(autoplot(structure(found, counts = NULL)), "lost their counts")
})

test_that("small and noisy seasons with empty summers between them are separate waves", {
  weeks <- 0:155
  season <- 25 * pmax(-cospi(2 * weeks / 52), 0)^2
  count_waves <- function(mean, size) {
    with_seed(1, replicate(100, length(find_waves(rnbinom(mean, mu = mean, size = size), 7)$peak)))
  }
  expect_gte(min(count_waves(season, 2)), 3)
  expect_gt(mean(count_waves(season, 5) == 3), 0.95)
  expect_gt(mean(count_waves(season[1:52], 5) == 1), 0.95)
})
