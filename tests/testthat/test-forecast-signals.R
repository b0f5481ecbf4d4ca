# Simulated counts with a wandering level, and `visits` that show it `lead` periods early.
signalled_panel <- function(lead, period = 7, n = 90, seed = 1) {
  withr::local_seed(seed)
  steps <- stats::rnorm(n + lead, sd = if (period == 7) 0.2 else 0.06)
  level <- outer(exp(stats::filter(steps, 0.97, "recursive")), c(500, 900, 2000))
  panel <- counts_panel(matrix(stats::rpois(3 * n, level[1:n, ]), n), period = period)
  panel$visits <- stats::rpois(3 * n, 10 * level[lead + 1:n, ]) / 1e6
  panel$useless <- c(outer(exp(cumsum(stats::rnorm(n, sd = 0.1))), 1:3))
  panel
}

# The interval score with a signal, over that without.
signal_gain <- function(panel, signal, horizon = 2) {
  with <- function(panel, horizon) forecast_incidence(panel, horizon, signals = signal)
  origins <- rev(unique(panel$date))[horizon + seq(1, 40, 3)]
  models <- list(with = with, without = forecast_incidence)
  scores <- summary(backtest(panel, models, origins, horizon))
  scores$wis[1] / scores$wis[2]
}

test_that("a leading signal helps, at any lead, and a useless one does no harm", {
  expect_lt(signal_gain(signalled_panel(2), "visits"), 0.5)
  expect_lt(signal_gain(signalled_panel(3), c("useless", "visits")), 0.5)
  expect_lt(signal_gain(signalled_panel(14, 1, 200), "visits", 14), 0.85)
  harms <- vapply(1:4, function(seed) signal_gain(signalled_panel(0, seed = seed), "useless"), 1)
  expect_lt(mean(harms), 1.02)
})

test_that("a signal's share is told, and its unit does not matter", {
  panel <- signalled_panel(2)
  forecast <- function(panel) forecast_incidence(panel, 2, signals = c("useless", "visits"))
  expect_message(frame <- forecast(panel), "useless [0-9]%\\s+and\\s+visits [89][0-9]%")
  expect_equal(quietly(forecast(transform(panel, visits = 1000 * visits))), frame)
})

test_that("a signal that has stopped, or that a region lacks, leaves its forecast alone", {
  panel <- signalled_panel(2)
  plain <- forecast_incidence(panel, 2)
  panel$visits[panel$region == "R02"] <- NA
  signalled <- quietly(forecast_incidence(panel, 2, signals = "visits"))
  expect_equal(medians(signalled) == medians(plain), rep(c(FALSE, TRUE, FALSE), each = 2))
  panel$visits[panel$date > max(panel$date) - 14] <- NA
  expect_message(frame <- forecast_incidence(panel, 2, signals = "visits"), "is not used")
  expect_equal(frame$predicted, plain$predicted)
})

test_that("a signal's negative values are named, and treated as missing", {
  panel <- signalled_panel(2)
  forecast <- function(value) {
    panel$visits[100] <- value
    forecast_incidence(panel, 2, signals = "visits")
  }
  told <- gsub("\\s+", " ", capture_messages(frame <- forecast(-1)))
  expect_match(told[1], paste("visits are treated as missing: R02 on", panel$date[100]))
  expect_no_match(capture_messages(without <- forecast(NA)), "Negative")
  expect_equal(frame, without)
})

test_that("a signal that carries the forecast far is warned of", {
  panel <- signalled_panel(2)
  panel$visits[panel$date > max(panel$date) - 21] <- 0
  expect_signal(forecast_incidence(panel, 2, signals = "visits"), "doubles or halves")
})

test_that("a backtest gives a signal as it stood", {
  panel <- signalled_panel(1, n = 20)
  rows <- as.data.frame(panel)[c("region", "date", "cases", "visits")]
  versions <- rbind(transform(rows, visits = NA, as_of = date), transform(rows, as_of = date + 7))
  seen <- NULL
  model <- function(panel, horizon) {
    seen <<- panel$visits[panel$region == "R01"]
    forecast_incidence(panel, horizon)
  }
  backtest(panel, model, panel$date[15], 1, versions = versions)
  expect_equal(seen, c(panel$visits[1:14], NA))
})

test_that("what cannot be a signal is refused by name", {
  panel <- transform(signalled_panel(0, n = 9), text = "a", change = -1:1, empty = NA)
  refused <- function(name, text) expect_refusal(forecast_incidence(panel, signals = name), text)
  refused("absent", "absent")
  refused(1, "names of columns")
  refused("cases", "cannot be a signal")
  refused("text", "must be numeric")
  refused("change", "must be positive")
  refused("empty", "must be positive")
})
