test_that("models are ranked on cumulative cases", {
  panel <- sird_panel()
  table <- compare_diffusion(panel, list("logistic", mine = diffusion_model("gompertz"), "sird"))
  expect_identical(table$rank, rep(1:3, 2))
  expect_identical(table$model[table$rank == 1], c("sird", "sird"))
  own <- table[table$region == "A", ]
  expect_equal(own$AIC[own$model == "mine"], AIC(fit_diffusion(panel, "gompertz")$A))
  rss <- sum((panel$cum_cases[1:70] - rowSums(fitted(fit_sird(panel)$A, "compartments")))^2)
  expect_equal(own$bic_rss[1], 70 * log(rss / 70) + 5 * log(70))
})

test_that("what cannot be fitted is reported", {
  short <- data.frame(region = "A", date = as.Date("2020-03-01") + 0:6, cases = c(1:4, 3:1))
  expect_message(
    expect_warning(table <- compare_diffusion(short), class = "epispread_unfitted"), "dmp_tests"
  )
  expect_setequal(table$model, c("logistic", "dmp"))
  expect_identical(failures(table)$model, c("gbm_rect", "bemmaor_rect", "dmp_seasonal"))
  expect_refusal(compare_diffusion(short, "sird"), "recovered")
  expect_refusal(compare_diffusion(short, "gbm_rect"), "too short")
  expect_refusal(compare_diffusion(short, c("dmp", "dmp")), "More than one")
  expect_refusal(compare_diffusion(short, 1), "models")
})

test_that("a comparison draws each observation once and each chosen model", {
  comparison <- compare_diffusion(sird_panel(), c("logistic", "gompertz"))
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison), 1)), 138L)
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison), 2)), 276L)
  expect_identical(nrow(ggplot2::layer_data(autoplot(comparison[1, ]), 2)), 69L)
})
