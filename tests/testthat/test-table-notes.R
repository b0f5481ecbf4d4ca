test_that("the note names the errors, and the cells follow them", {
  fit <- fit_spread(covariate_panel(6), spread_model(pooling = "pooled"))
  table <- coef_table(A = fit, B = fit, vcov = c("classical", "cluster"), terms = "within")
  expect_match(table$note, "A: Classical standard errors. B: Standard errors clustered by region.")
  error <- tidy(fit, cluster = TRUE)$std.error[2]
  expect_equal(table$cells[[2, "B"]], sprintf("(%s)", format_fixed(error, 3)))
  expect_refusal(coef_table(fit, vcov = c("HC3", "HAC")), "one kind")
})

test_that("flags and multipliers are noted, and the regions' baselines are not listed", {
  rising <- quietly(fit_diffusion(round(exp(1:25 / 3)), "logistic"))
  expect_match(coef_table(rising)$note, "final size")
  table <- coef_table(
    fit_spread(policy_panel(1), plain_model(~order, family = "negbin", pooling = "fixed"))
  )
  expect_match(table$note, "Logarithms of multipliers: within:order")
  expect_false(any(startsWith(table$cells[, 1], "region")))
})

test_that("a note names up to 8 fits, and up to 20 regions without one", {
  notes <- c(rep(list(c("All.", "Most.")), 9), "All.")
  expect_equal(notes_by_name(notes, 1:10), c("All.", "1, 2, 3, 4, 5, 6, 7, 8 and 1 more: Most."))
  expect_match(coef_note("none", 0.95, numeric(), 1:21, NULL), "^Not fitted: 1, .* 20 and 1 more.$")
})
