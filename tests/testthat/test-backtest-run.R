origin <- as.Date("2021-02-14")
forecast_columns <- c("model", "region", "date", "predicted", "conf.low", "conf.high")

test_that("changing the data after an origin leaves its forecast unchanged", {
  counts <- wave_counts(56)
  changed <- counts
  changed[43:56, ] <- 3 * counts[43:56, ]
  changed[43, 1] <- -200
  cleaned <- quietly(clean_panel(counts_panel(changed)))
  expect_lt(cleaned$cases[42], counts[42, 1])
  models <- list("naive", default = forecast_incidence, spread = spread_model(), "logistic")
  run <- function(panel) suppressWarnings(backtest(panel, models, origin))[forecast_columns]
  before <- run(counts_panel(counts))
  expect_false(anyNA(before$predicted[before$model != "logistic"]))
  expect_identical(run(counts_panel(changed)), before)
  expect_identical(run(cleaned), before)
})

test_that("a model sees earlier corrections cleaned, and no trace of a later report", {
  counts <- c(rep(10, 38), -4, 10, NA, NA, 30, rep(10, 5))
  seen <- NULL
  spy <- function(panel, horizon) {
    seen <<- panel
    data.frame(region = "R01", date = max(panel$date) + seq_len(horizon), predicted = 1)
  }
  scores <- backtest(suppressMessages(clean_panel(counts_panel(counts))), spy, origin, 3)
  expect_equal(utils::tail(seen$cases, 3), c(6, 0, 10))
  expect_equal(max(seen$date), origin - 2)
  expect_lte(max(attr(seen, "repairs")$date), origin)
  expect_equal(scores$abs_error, c(29, 9, 9))
})

test_that("workers give the sequential result, also for random models and global variables", {
  panel <- counts_panel(wave_counts(63))
  assign("epispread_test_mean", 100, globalenv())
  withr::defer(rm("epispread_test_mean", envir = globalenv()))
  guess <- function(panel) {
    predicted <- rpois(3, epispread_test_mean)
    data.frame(region = unique(panel$region), horizon = 1, predicted = predicted)
  }
  environment(guess) <- globalenv()
  controls <- stats::as.formula("~ I(weekend * epispread_test_mean)", globalenv())
  models <- list(guess = guess, spread = spread_model(controls = controls))
  run <- function() backtest(panel, models, origin + c(0, 7), 1)
  withr::local_seed(3)
  stream <- .Random.seed
  sequential <- run()
  local_workers()
  expect_identical(run(), sequential)
  expect_identical(.Random.seed, stream)
})

test_that("failures and warnings are reported without stopping other models", {
  panel <- counts_panel(wave_counts(56))
  models <- list("naive", broken = function(panel) stop("no {luck}"))
  expect_warning(scores <- backtest(panel, models, origin), "no [{]luck[}]")
  expect_equal(summary(scores)$missing, c(0, 42))
  expect_equal(failures(scores)$region, c("R01", "R02", "R03"))
  expect_refusal(backtest(panel, models[2], origin), "No model")
  noisy <- function(panel) {
    warning("careful")
    forecast_incidence(panel)
  }
  expect_warning(backtest(panel, noisy, origin), "careful", class = "epispread_warning")
})

test_that("origins are chosen, parsed and checked, in the panel's period", {
  weekly <- counts_panel(wave_counts(8), period = 7)
  scores <- backtest(weekly, "naive", horizon = 2)
  expect_equal(unique(scores$origin), as.Date("2021-01-04") + 7 * 2:5)
  expect_equal(scores$date, scores$origin + 7 * scores$horizon)
  between <- backtest(weekly, "naive", "2021-02-03", 2)
  expect_equal(between$predicted, scores$predicted[scores$origin == as.Date("2021-02-01")])
  for (text in c("2021-2-3", "2021-02-03T18:00", " 2021-02-03", "2021-02-03_a")) {
    expect_identical(backtest(weekly, "naive", text, 2), between)
  }
  for (bad in list("soon", NA, 3, character(), as.Date("2030-01-01"))) {
    expect_refusal(backtest(weekly, "naive", bad), "origins")
  }
  expect_refusal(backtest(weekly), "too short")
  expect_refusal(backtest(weekly, horizon = 1, outcome = "deaths"), "deaths")
  expect_refusal(backtest(weekly, horizon = 1, clean = function(panel) 1), "clean")
})

test_that("any column can be scored, and the summary's levels are always among the quantiles", {
  panel <- counts_panel(rep(1, 60))
  panel$admissions <- 1:60
  scores <- backtest(panel, "naive", origin, quantiles = 0.3, outcome = "admissions")
  expect_equal(scores$observed, 43:56)
  expect_equal(scores$predicted, rep(36:42, 2))
  expect_equal(unique(tidy(scores)$quantile_level), c(0.05, 0.25, 0.3, 0.5, 0.75, 0.95))
})

test_that("the naive rule keeps to its own window, and warnings are counted by model", {
  panel <- counts_panel(1:56)
  scores <- backtest(panel, "naive", origin, 1, window = 1)
  expect_equal(c(scores$abs_error, scores$naive_error), c(1, 7))
  noisy <- function(panel) {
    warning("rows: ", nrow(panel))
    data.frame(region = "R01", horizon = 1, predicted = 1)
  }
  expect_warning(backtest(panel, noisy, origin + 0:1, 1), "2 warnings.*2021-02-14: rows: 42")
  gap <- counts_panel(c(1:42, NA, 44))
  expect_refusal(backtest(gap, "naive", origin, 1, clean = identity), "No count follows")
})

test_that("the versions of another column stand in for those of cases", {
  panel <- counts_panel(rep(100, 10), period = 7)
  versions <- late_versions(panel, 0.6)
  names(versions)[3] <- "admissions"
  panel$admissions <- panel$cases
  scores <- backtest(panel, "naive", panel$date[8], 1, outcome = "admissions", versions = versions)
  expect_equal(c(scores$predicted, scores$observed), c(60, 100))
})

test_that("a backtest says when it leaves the panel's own versions unused", {
  file <- system.file("extdata", "simulated-weekly.csv.gz", package = "epispread")
  panel <- read_quietly(file, where = list(age_group = "all"))
  origin <- as.Date("2024-10-10")
  expect_message(backtest(panel, "naive", origin - 3, 1), "see the revised counts")
  expect_silent(backtest(panel, "naive", origin - 3, 1, versions = FALSE))
  expect_silent(backtest(panel, "naive", origin, 1, versions = panel_spec(panel)$versions))
})
