case <- spatial_case(1)
fit <- fit_spatial(y ~ lag(x), case$data, case$w, lag = TRUE)

test_that("fitted values and residuals sum to the response, on rows named by region and date", {
  used <- case$data[-(1:9), ]
  expect_equal(fitted(fit) + residuals(fit), setNames(used$y, paste(used$region, used$date)))
  b <- coef(fit)
  expected <- b[[1]] + b[[2]] * case$data$x[1:45] + b[["rho"]] * c(case$w %*% matrix(used$y, 9))
  expect_equal(unname(fitted(fit)), expected)
  expect_equal(predict(fit), fitted(fit))
  expect_refusal(predict(fit, used), "newdata")
  expect_equal(augment(fit)[1:3], used[c("region", "date", "y")], ignore_attr = TRUE)
})

test_that("tidy(), confint() and glance() agree with the covariance and the likelihood", {
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
  expect_equal(table$term, c("(Intercept)", "lag(x)", "rho", "lambda", "phi"))
  expect_equal(confint(fit, 1:4, level = 0.9), confint.default(fit, 1:4, level = 0.9))
  expect_equal(unname(confint(fit, level = 0.9)[, 1]), table$conf.low)
  expect_equal(table$conf.low[5] * table$conf.high[5], table$estimate[5]^2)
  expect_true(is.na(table$p.value[5]))
  expect_named(tidy(fit), c("term", "estimate", "std.error", "statistic", "p.value"))
  expect_equal(glance(fit)$BIC, -2 * c(logLik(fit)) + 6 * log(45))
  expect_refusal(confint(fit, "absent"), "parm")
  expect_refusal(tidy(fit, conf.level = 95), "conf.level")
  expect_refusal(vcov(fit, type = "robust"), "type")
})

test_that("spatial fits take their place in ic_table()", {
  fixed <- update(fit, effects = "fixed")
  expect_setequal(ic_table(random = fit, fixed = fixed)$AIC, c(AIC(fit), AIC(fixed)))
  expect_refusal(ic_table(fit, update(fit, . ~ x)))
})

test_that("printing says what was fitted and what was left out", {
  expect_output(print(fit), "random effects, spatial lag, spatial error")
  expect_output(print(summary(fit)), "9 regions by 5 dates, 2020-03-02 to 2020-03-06 \\(1 left out")
})

test_that("a model without coefficients has its methods", {
  empty <- fit_spatial(y ~ 1, case$data, case$w, effects = "fixed", error = FALSE)
  expect_equal(nrow(tidy(empty, conf.int = TRUE)), 0)
  expect_equal(nrow(confint(empty)), 0)
  expect_equal(nrow(anova(empty)), 0)
  expect_output(print(summary(empty)), "10 df")
})

test_that("the plot shows the chosen regions", {
  layer <- ggplot2::layer_data(autoplot(fit, regions = "R002"), 2)
  expect_equal(layer$y, unname(fitted(fit)[startsWith(names(fitted(fit)), "R002")]))
  expect_refusal(autoplot(fit, regions = "Atlantis"), "Atlantis")
})
