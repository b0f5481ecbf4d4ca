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
  plot <- autoplot(fit, regions = "R002")
  layers <- drawn_layers(plot)
  own <- case$data[case$data$region == "R002", ][-1, ]
  expect_same(layers$point[c("x", "y")], data.frame(as.numeric(own$date), own$y))
  expect_same(layers$line$y, fitted(fit)[paste("R002", own$date)])
  expect_equal(plot$labels$y, "y")
  expect_equal(nlevels(drawn_layers(autoplot(fit))$line$PANEL), 9)
  expect_refusal(autoplot(fit, regions = "Atlantis"), "Atlantis")
})

test_that("a fit prints its estimates, and its summary the measures and notes", {
  expect_snapshot_output(expect_invisible(print(fit)), cran = TRUE)
  printed <- capture.output(expect_invisible(print(summary(fit))))
  measures <- c(signif(sigma(fit), 4), sprintf("%.2f", c(logLik(fit), AIC(fit), BIC(fit))))
  template <- "sigma %s, log-likelihood %s (6 df), AIC %s, BIC %s"
  line <- do.call(sprintf, c(template, as.list(measures)))
  expect_equal(tail(printed, 1), line)
  aliased <- update(fit, . ~ x + I(2 * x), effects = "fixed")
  notes <- summary(aliased, vcov = "driscoll-kraay")$notes
  expect_match(notes[1], "collinear: I(2 * x)", fixed = TRUE)
  expect_match(notes[2], "Driscoll")
  expect_equal(spatial_heading(aliased)[3], "9 regions by 6 dates, 2020-03-01 to 2020-03-06")
})

test_that("intervals are at 95% by default, that of phi on the log scale", {
  table <- tidy(fit, conf.int = TRUE)
  phi <- table[5, ]
  expect_equal(phi$conf.high, phi$estimate * exp(qnorm(0.975) * phi$std.error / phi$estimate))
  expect_same(confint(fit), cbind(table$conf.low, table$conf.high))
  multipliers <- c(exp(table$estimate[1:2]), table$estimate[3:5])
  expect_equal(tidy(fit, exponentiate = TRUE)$estimate, multipliers)
  expect_same(glance(fit)[c("df", "nobs", "regions", "dates")], data.frame(6, 45, 9, 5))
})

test_that("the summary notes residuals that grow with the fit or persist, beyond a least size", {
  notes <- function(growth, persistence, level = 0) {
    fitted <- with_seed(1, matrix(runif(36000), 9))
    shocks <- with_seed(2, t(replicate(9, stats::filter(rnorm(4000), persistence, "recursive"))))
    fit$residuals <- c(shocks * (1 + growth * fitted) + level * 1:9)
    fit$y <- c(fitted) + fit$residuals
    fit$theta[["lambda"]] <- 0
    spatial_residual_notes(fit)
  }
  expect_null(notes(0.2, 0.17, level = 5))
  expect_match(notes(0.45, 0.17), "residuals grow with the fitted values, so")
  expect_match(notes(0.2, 0.23), "residuals are correlated over time, so")
})

test_that("the advice for a random-effects fit includes the fixed effects that it needs", {
  panel <- simulate_panel(seed = 1)
  places <- data.frame(region = unique(panel$region), x = 1:6, y = c(1, 3, 2, 5, 4, 6))
  random <- fit_spatial(log1p(cases) ~ lag(log1p(cases), 3), panel, spatial_weights(places, k = 2))
  expect_output(print(random), 'vcov = "driscoll-kraay"[.]\\sThat .* effects = "fixed"')
  expect_match(summary(random)$notes, 'effects = "fixed"', all = FALSE)
  fixed <- update(random, effects = "fixed")
  expect_output(print(fixed), 'use vcov = "driscoll-kraay"')
  expect_false(any(grepl('effects = "fixed"', summary(fixed)$notes)))
})
