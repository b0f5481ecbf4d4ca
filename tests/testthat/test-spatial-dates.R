test_that("absorbed date effects equal dummies, with and without an island", {
  case <- spatial_case(1, periods = 8)
  ring <- matrix(0, 9, 9, dimnames = dimnames(case$w))
  ring[cbind(1:9, c(2:9, 1))] <- 1
  for (w in list(case$w, ring)) {
    for (effects in c("fixed", "random", "pooled")) {
      fit <- function(...) quietly(fit_spatial(..., case$data, w, effects = effects, lag = TRUE))
      ours <- fit(y ~ x, date_effects = TRUE)
      peer <- fit(y ~ x + factor(date))
      shared <- setdiff(names(coef(ours)), "(Intercept)")
      expect_equal(logLik(ours), logLik(peer))
      expect_same(coef(ours)[shared], coef(peer)[shared], 1e-4)
      expect_same(vcov(ours)[shared, shared], vcov(peer)[shared, shared], 1e-3)
      expect_same(residuals(ours), residuals(peer), 1e-4)
    }
  }
  dated <- quietly(fit_spatial(y ~ x + weekend, case$data, case$w, date_effects = TRUE))
  expect_true(is.na(coef(dated)[["weekend"]]))
})

test_that("the date effects are the centred dummies, and give the same robust errors", {
  case <- spatial_case(1, periods = 8)
  fit <- function(...) fit_spatial(..., case$data, case$w, effects = "fixed")
  ours <- fit(y ~ x, date_effects = TRUE)
  peer <- fit(y ~ x + factor(date))
  dummies <- c(0, coef(peer)[2:8])
  expect_same(ours$date_effects, dummies - mean(dummies), 1e-5)
  expect_named(ours$date_effects, format(unique(case$data$date)))
  robust <- function(fit) vcov(fit, vcov = "driscoll-kraay")["x", "x"]
  expect_equal(robust(ours), robust(peer), tolerance = 1e-4)
  expect_output(print(ours), "fixed effects, spatial error, date effects")
})
