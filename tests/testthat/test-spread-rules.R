test_that("settings that do not go together are refused by name", {
  count <- function(...) spread_model(..., family = "negbin")
  pairs <- data.frame(from = "A", to = "B", x = 1)
  expect_refusal(spread_model(baseline = ~t), "controls")
  expect_refusal(spread_model(between = ~ decay(x), pairs = pairs), "negbin")
  expect_refusal(count(random = "within"), "pooled")
  expect_refusal(count(random = "between", pooling = "pooled"), "does not have")
  expect_refusal(count(baseline = ~ 0 + t), "intercept")
  expect_refusal(count(date_effects = TRUE), "compare regions")
  expect_refusal(spread_model(bias_correction = TRUE), "region effects")
  expect_refusal(spread_model(waning = 50, susceptible = 1), "waning")
})

test_that("date effects have no forecast and no selection", {
  model <- plain_model(date_effects = TRUE)
  expect_refusal(forecast(fit_spread(policy_panel(1), model)), "date_effects")
  expect_refusal(select_spread(policy_panel(1), model), "date_effects")
})

test_that("exactly the recorded combinations of options are valid", {
  options <- recorded_options()
  valid <- rownames(readRDS(test_path("stored", "spread-answers.rds")))
  withr::local_seed(1)
  # A combination that differs from a valid one in one option tests one rule at a time.
  for (name in sample(valid, 150)) {
    words <- strsplit(name, " ")[[1]]
    option <- sample(seq_along(options), 1)
    words[option] <- sample(setdiff(names(options[[option]]), words[option]), 1)
    changed <- paste(words, collapse = " ")
    model <- tryCatch(recorded_model(changed, options), epispread_error = function(error) NULL)
    expect_equal(!is.null(model), changed %in% valid, label = changed)
  }
})

test_that("a model needs some part, and a decay needs pairs that do not change", {
  expect_refusal(spread_model(NULL, baseline = NULL, family = "negbin"), "no transmission")
  dated <- data.frame(from = "A", to = "B", x = 1, date = as.Date("2020-03-01"))
  expect_refusal(spread_model(~1, ~ decay(x), pairs = dated, family = "negbin"), "without dates")
  corrected <- plain_model(pooling = "fixed", bias_correction = TRUE)
  expect_refusal(select_spread(policy_panel(1), corrected), "`bias_correction`")
})
