effect <- policy_effect(measure_panel(), "order", level = 0.9, fakes = 0)

test_that("tidy() has both methods, and the other methods the recommended one", {
  table <- tidy(effect)
  expect_equal(table$recommended, c(TRUE, FALSE))
  margin <- stats::qt(0.95, effect$df) * sqrt(vcov(effect)[1])
  expect_same(confint(effect), rbind(coef(effect) + c(-margin, margin)))
  expect_equal(tidy(effect, exponentiate = TRUE)$conf.low, exp(table$conf.low))
  expect_same(glance(effect)[c("changes", "changed", "fooled")], list(6, 6, NA_real_))
  shown <- utils::capture.output(print(coef_table(effect)))
  expect_match(shown, sprintf("%.3f", coef(effect)), fixed = TRUE, all = FALSE)
  expect_no_match(shown, "Classical")
})

test_that("a tier's effect is the sum of the steps up to it", {
  steps <- list(estimate = c(1, 2, NA), covariance = diag(c(1, 4, NA)) + 1, df = c(5, 9, NA))
  tiers <- term_effects(steps, list(study = list(kind = "tiers")))
  expect_same(tiers, list(c(1, 3, NA), rbind(c(2, 3, NA), c(3, 9, NA), NA), c(5, 5, NA)))
})

test_that("the plot has the course in per cent, and the balance", {
  layers <- drawn_layers(autoplot(effect))
  expect_setequal(layers$line$y, 100 * expm1(effect$course$estimate))
  expect_equal(layers$col$ymax + layers$col$ymin, effect$balance$difference)
})
