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
