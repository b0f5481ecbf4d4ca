test_that("a forecast runs three weeks, in the common layout", {
  fits <- fit_diffusion(sird_panel(), "logistic")
  frame <- forecast(fits, method = "asymptotic")
  expect_named(frame, c("region", "date", "horizon", "quantile_level", "predicted"))
  expect_equal(range(frame$date), as.Date("2020-05-09") + c(1, 21))
  median <- frame[frame$region == "B" & frame$quantile_level == 0.5, ]
  expect_equal(median$predicted, predict(fits$B, median$date, "daily"))
  rates <- forecast(fits, method = "asymptotic", scale = "rate")
  expect_equal(rates$predicted, frame$predicted / 2)
})

test_that("bootstrap forecasts are centred on the curve and repeatable", {
  y <- skewed_wave(size = 1e5)[1:40]
  fit <- fit_diffusion(y, "gompertz")
  frame <- forecast(fit, 7, 0.5)
  expect_equal(frame$predicted, predict(fit, 41:47, "daily"), tolerance = 0.05)
  expect_identical(forecast(fit, 7, 0.5), frame)
  expect_gte(min(forecast(fit, 7, type = "cumulative")$predicted), y[40])
  expect_refusal(forecast(fit, scale = "rate"), "population")
  expect_refusal(forecast(fit, h0rizon = 3), "Unknown argument")
})

test_that("each region can have its own testing scenario", {
  fits <- fit_diffusion(sird_panel(), diffusion_model("logistic", "tests"))
  both <- forecast(fits, 2, method = "asymptotic", tests = list(A = 100, B = 900))
  one <- forecast(fits$B, 2, method = "asymptotic", tests = 900)
  expect_equal(both$predicted[both$region == "B"], one$predicted)
  expect_refusal(forecast(fits, tests = list(B = 1)), "no scenario for A")
})

test_that("SIRD fits and weekly series are forecast in their own period", {
  weekly <- sird_panel()[seq(1, 70, by = 7), c("region", "date", paste0("cum_", count_columns))]
  names(weekly)[-(1:2)] <- count_columns
  fits <- fit_sird(epi_panel(weekly, cumulative = TRUE))
  expect_equal(plogis(coef(fits$A)[["logit_beta"]]), 0.3, tolerance = 0.05)
  frame <- forecast(fits, quantiles = 0.5, replicates = 25)
  expect_equal(frame$date, max(weekly$date) + c(7, 14, 21))
})

test_that("a region whose curve is undefined under its scenario does not stop the others", {
  model <- diffusion_model("dmp", "tests", fixed = c(xi = -0.01))
  fits <- quietly(fit_diffusion(sird_panel(), model))
  scenario <- list(A = 800, B = 1e9)
  expect_warning(frame <- forecast(fits, 2, method = "asymptotic", tests = scenario), "B: its")
  expect_equal(unique(frame$region), "A")
  expect_equal(failures(frame)$region, "B")
})

test_that("asymptotic quantiles are the prediction limits, cut off at zero", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic")
  for (type in c("daily", "cumulative")) {
    frame <- forecast(fit, 2, c(0.1, 0.9), type = type, method = "asymptotic")
    limits <- predict(fit, 61:62, type, "prediction", level = 0.8)
    expect_equal(frame$predicted, pmax(c(t(limits[, -1])), 0))
    expect_equal(frame$date, c(61, 61, 62, 62))
    plot <- autoplot(forecast(fit, 2, type = type, method = "asymptotic"))
    expect_match(plot$labels$y, if (type == "daily") "New cases" else "Cumulative cases")
    expect_equal(tail(attr(frame, "history")$observed, 1), y[60] - (type == "daily") * y[59])
  }
  hourly <- fit_diffusion(y, "logistic", time = 1:60 / 24)
  expect_equal(forecast(hourly, quantiles = 0.5, method = "asymptotic")$horizon, 1:21)
})

test_that("without noise, each refit gives ten paths along the curve from the last total", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic")
  calm <- lapply(fit_noise(fit), modifyList, list(dispersion = 0, whole = FALSE))
  paths <- function(daily) forecast_batch(2, fit, calm, problem_at(fit, c(60, 61, 62)), daily)
  daily <- predict(fit, 61:62, "daily")
  expect_equal(paths(TRUE), matrix(daily, 2, 20), tolerance = 1e-6)
  expect_equal(paths(FALSE), matrix(y[60] + cumsum(daily), 2, 20))
  expect_identical(forecast(fit, 2), forecast(fit, 2, replicates = 200, seed = 1))
})

test_that("a data frame of covariates may give each region its own rows", {
  fits <- fit_diffusion(sird_panel(), diffusion_model("logistic", covariates = "tests"))
  run <- function(x, covariates) forecast(x, 2, 0.5, method = "asymptotic", covariates = covariates)
  own <- data.frame(region = c("B", "A"), tests = c(900, 100))
  expected <- c(run(fits$A, list(tests = 100))$predicted, run(fits$B, list(tests = 900))$predicted)
  expect_equal(run(fits, own)$predicted, expected)
  expect_equal(run(fits, own[1, "tests", drop = FALSE])$predicted[3:4], expected[3:4])
})
