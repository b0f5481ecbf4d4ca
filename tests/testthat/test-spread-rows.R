test_that("without a baseline, rows that no case precedes are left out aloud", {
  panel <- one_region(c(3, 0, 2, 4, 0, 0, 1, 5, 6, 2))
  model <- plain_model(baseline = NULL, family = "negbin")
  expect_message(fit <- fit_spread(panel, model), "3 rows.*their 3 cases")
  expect_equal(fit$rows, c(2, 4, 5, 8, 9, 10))
})

test_that("rows that are left out are named with their cause", {
  panel <- covariate_panel(2, 12)
  fit <- function(panel, ...) fit_spread(panel, plain_model(...))
  lost <- function(...) {
    heard <- function() expect_message(fit(...), class = "epispread_incomplete")
    said <- suppressWarnings(heard(), "epispread_stale_totals")
    condition_text(said)
  }
  expect_equal(lost(panel[-5, ]), paste(
    "Left out 1 incomplete row: R1 on 2020-03-06. Missing there: within.",
    "There is no report for R1 on 2020-03-05."
  ))
  ended <- lost(panel[-(11:12), ], between = ~1)
  expect_match(ended, "between. There is no report for R1 on 2020-03-11")
  panel$rain[20] <- NA
  expect_match(lost(panel[-12, ], controls = ~rain), "R2 on 2020-03-08. Missing there: rain.$")
  panel$rain[20] <- 1e100
  expect_refusal(fit(panel, controls = ~ heat + rain), "^rain: infinite or too large for R2")
})

test_that("a fit needs one row more than it has coefficients, effects and instruments", {
  panel <- covariate_panel(3, 12)
  fit <- function(rows, ...) quietly(fit_spread(panel[rows, ], plain_model(...)))
  expect_refusal(fit(1:3), "leaves 2 usable rows in R1, and 3 are needed")
  expect_equal(nobs(fit(1:4)), 3)
  expect_refusal(fit(c(1:3, 13:14), pooling = "fixed"), "3 usable rows in R1, R2, and 4 are needed")
  expect_refusal(fit(1:4, instruments = ~rain), "and 4 are needed")
  expect_warning(fit_spread(panel[1:25, ], plain_model()), "no usable row: R3")
  by_region <- fit(c(1:4, 13:15), pooling = "none")
  expect_equal(failures(by_region)$reason, "lag 1 leaves 2 usable rows of its 3, and 3 are needed")
})
