test_that("date effects equal lm with dummies, with and without region effects", {
  skip_if_not_installed("sandwich")
  panel <- covariate_panel(6, 40)[-(1:9), ]
  data <- na.omit(loop_design(panel)[c("cases", "within", "rain", "region", "date")])
  for (pooling in c("fixed", "pooled")) {
    fit <- fit_spread(
      panel, spread_model(controls = ~ rain + weekend, pooling = pooling, date_effects = TRUE)
    )
    peer <- lm(
      reformulate(c("within", "rain", "factor(date)", if (pooling == "fixed") "region"), "cases"),
      data
    )
    expect_same(coef(summary(fit)), coef(summary(peer))[2:3, ])
    expect_true(is.na(coef(fit)[["weekend"]]))
    expect_same(c(AIC(fit), glance(fit)$r.squared), c(AIC(peer), summary(peer)$r.squared))
    expect_same(na.omit(predict(fit, panel)), fitted(peer))
    expect_same(vcov(fit, FALSE, vcov = "HC3"), sandwich::vcovHC(peer)[2:3, 2:3])
  }
})

test_that("the jackknife removes the bias of a short panel", {
  withr::local_seed(1)
  y <- matrix(0, 41, 2000)
  level <- runif(2000, 30, 50)
  for (t in 2:41) y[t, ] <- level + 0.6 * y[t - 1, ] + rnorm(2000, sd = 5)
  y <- y[31:41, ]
  panel <- data.frame(region = c(col(y)), date = as.Date("2020-03-01") + c(row(y)), cases = c(y))
  model <- plain_model(pooling = "fixed", controls = ~weekend)
  expect_warning(fit <- fit_spread(panel, model), class = "epispread_short_panel")
  expect_lt(coef(fit)[["within"]], 0.45)
  corrected <- update(fit, bias_correction = TRUE)
  expect_lt(abs(coef(corrected)[["within"]] - 0.6), 0.04)
  half <- function(days) {
    coef(quietly(update(fit, panel = panel[c(row(y)) %in% days, ])))[["within"]]
  }
  plain <- function(...) coef(update(corrected, . ~ . - weekend, ...))
  fit <- quietly(update(fit, . ~ . - weekend))
  expect_same(plain(), 2 * coef(fit) - (half(1:6) + half(6:11)) / 2)
})
