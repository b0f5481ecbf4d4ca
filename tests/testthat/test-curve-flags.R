test_that("an exponential series is flagged, and has no standard error for m", {
  expect_warning(fit <- fit_diffusion(exp(0.15 * 1:40), "logistic"), "not clearly peaked")
  expect_equal(coef(fit)[["m"]], 20 * exp(6))
  expect_true(is.na(tidy(fit)$std.error[1]))
  expect_output(print(summary(fit)), "m is on its upper bound")
})

test_that("two waves are flagged, and one noisy wave is not", {
  expect_warning(
    fit_diffusion(c(skewed_wave(), 5100 + skewed_wave(2)), "logistic"), "several waves"
  )
  for (seed in 1:10) expect_null(fit_diffusion(skewed_wave(seed), "logistic")$flags)
})

test_that("a correction is flagged without a warning", {
  y <- skewed_wave()
  expect_silent(fit <- fit_diffusion(replace(y, 50, y[49] - 5), "logistic"))
  expect_named(fit$flags, "falling")
})

# The rules of src/wave_shape.h, one window at a time.
plain_shape <- function(y, time, width) {
  n <- length(y)
  level <- diff(y, width) * width / diff(time, width)
  top <- max(level)
  rim <- pmin(cummax(level), rev(cummax(rev(level))))
  depth <- rim - level
  waves <- any(depth > 0.6 * rim & rim > 0.15 * top & depth > 4 * sqrt(pmax(rim, 0)))
  x <- log(pmax(diff(y), 0) / diff(time) + 0.02 * top / width)
  lags <- if (width %% 7 == 0 && n > 29) c(1, 7) else 1
  scatter <- min(vapply(lags, function(lag) median(abs(diff(x, lag, 2))) / 1.652, 1), 0.7)
  smooth <- c(head(runmed(x, 3, endrule = "keep"), -1), max(tail(x, 2)))
  means <- rowMeans(embed(smooth, width))
  noise <- max(scatter, if (all(y[-1] %% 1 == 0)) exp(-max(means) / 2))
  peaked <- max(means) - tail(means, 1) > 2 * noise * sqrt(2 / width)
  c(unidentified = !peaked, waves = waves, falling = any(diff(c(0, y)) < 0))
}

test_that("the shape of a series is judged by the stated rules, in windows that suit its length", {
  found <- with_seed(1, vapply(1:600, function(i) {
    n <- sample(c(8, 13, 14, 29, 30, 55, 56), 1)
    period <- sample(c(1, 1, 6, 7), 1)
    time <- as.double(sort(sample(n + sample(c(0, 4), 1), n)))
    wave <- function() exp(runif(1, 1, 6) - (time / n - runif(1, 0.1, 1))^2 * runif(1, 2, 60))
    pattern <- rep_len(exp(rnorm(7, sd = sample(c(0, 0.7), 1))), n)
    counts <- rnbinom(n, sample(c(1, 10, 100), 1), mu = (wave() + wave() + 1) * pattern)
    y <- cumsum(counts - 3 * (runif(n) < 0.02)) / sample(c(1, 1, 7), 1)
    width <- if (period == 7 || n < 14) 2 else if (n < 56) 7 else 14
    flags <- series_flags(list(y = y, time = time, step = 1, period = period))
    expected <- plain_shape(y, time, width)
    c(expected, agree = setequal(names(flags), names(which(expected))))
  }, logical(4)))
  expect_identical(which(!found["agree", ]), integer())
  expect_true(all(rowSums(found[1:3, ]) %in% 30:570))
})

test_that("flags count the falls and the rows left out, and a chosen wave is not several", {
  y <- c(skewed_wave(), 5100 + skewed_wave(2))
  series <- list(y = replace(y, c(1, 40), -1), time = 1:120 + 0, step = 1, period = 1, left_out = 1)
  expect_match(series_flags(series)[["falling"]], "falls at 2 of its 120 ")
  expect_match(series_flags(series)[["missing"]], "left out: 1")
  expect_null(series_flags(modifyList(series, list(y = y, left_out = 0, wave = 1))))
  expect_refusal(.Call(C_r_wave_shape, c(1, 2), c(1, 2), 2L, 1), "too short")
  expect_refusal(.Call(C_r_wave_shape, c(1, 2), c(1, 2), 0L, 1), "too short")
  shortest <- .Call(C_r_wave_shape, c(0, 9, 9), c(1, 2, 3), 1L, 1)
  expect_equal(shortest, c(falls = 0, rising = 1, waves = 0))
})

test_that("the solver's flags name each bound, and tables show the flags that matter", {
  fit <- list(model = list(terms = c("m", "p", "q")), bound = c(-1, 0, 1), converged = FALSE)
  flags <- solver_flags(fit, 1L)
  expect_named(flags, c("unconverged", "bound"))
  expect_match(flags[["bound"]], ": m (lower), q (upper).", fixed = TRUE)
  expect_match(solver_flags(fit, 3L)[["unidentified"]], "^q is on its upper bound")
  flagged <- structure(list(flags = c(kink = "k", waves = "w", ridge = "r")), class = "curve_fit")
  expect_equal(table_remarks(flagged), list(notes = c("w", "r"), flags = "waves"))
  expect_warning(warn_of_flags(list(A = flagged, B = list(), C = flagged)), "A, C: w")
})

test_that("a chosen wave of several years and peaks is flagged", {
  cases <- round(300 - 200 * cospi(2 * 0:207 / 52))
  series <- list(
    y = cumsum(cases), time = as.double(1:208), step = 1, period = 7, wave = "last",
    date = as.Date("2020-01-06") + 7 * 0:207
  )
  expect_match(series_flags(series)[["waves"]], "over two years")
  expect_false("waves" %in% names(series_flags(replace(series, "date", list(series$date[1:100])))))
})
