test_that("reasons are told from results, and reach the user as typed", {
  results <- list(A = list(1), "{B}" = "no {luck}", C = data.frame(x = "text"))
  expect_warning(kept <- keep_successes(results, NULL), "{B}: no {luck}", fixed = TRUE)
  expect_named(kept, c("A", "C"))
  expect_equal(failures(kept), data.frame(region = "{B}", reason = "no {luck}"))
  expect_refusal(keep_successes(results[2], NULL), "No region")
  expect_refusal(failures(results), "by region")
})

test_that("every result by region answers failures(), also when there are none", {
  panel <- simulate_panel(2, 60, seed = 1)
  fits <- fit_spread(panel)
  curves <- quietly(fit_diffusion(panel, "logistic"))
  results <- list(
    fits, forecast(fits, 1), roll_spread(panel),
    roll_spread(panel, spread_model(pooling = "fixed")),
    curves, forecast(curves, 1, method = "asymptotic"), forecast(curves$R1, 1, replicates = 10),
    forecast_incidence(panel), case_fatality(panel), reproduction_number(panel)
  )
  none <- data.frame(region = character(), reason = character())
  for (result in results) expect_equal(failures(result), none)
})

test_that("a warning counts the failures and lists five", {
  reasons <- as.list(stats::setNames(paste0("reason", 1:6), LETTERS[1:6]))
  warning <- expect_warning(keep_successes(c(reasons, G = 1), NULL), class = "epispread_unfitted")
  expect_match(conditionMessage(warning), "6 regions.*reason5")
  expect_no_match(conditionMessage(warning), "reason6")
  expect_equal(failure_frame(c(A = NA, B = "why")), data.frame(region = "B", reason = "why"))
})
