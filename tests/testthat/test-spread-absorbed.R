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

test_that("the jackknife refits a term that one half lacks, and its errors follow its weights", {
  panel <- covariate_panel(4, 31)[-(1:2), ]
  panel$late <- as.numeric(panel$date > "2020-03-26" & panel$region != "R2")
  model <- plain_model(
    controls = ~ late + area + rain, pooling = "fixed", date_effects = TRUE, bias_correction = TRUE
  )
  fit <- fit_spread(panel, model)
  data <- cbind(frame_keys(fit), model.frame(fit)[c("cases", "within", "late", "rain")])
  early <- ave(data$cases, data$region, FUN = function(x) seq_along(x) <= length(x) / 2) == 1
  # The weight of each response in the slopes of a regression with dummies on some rows.
  weights <- function(rows, slopes) {
    x <- model.matrix(reformulate(c("region", "factor(date)", slopes)), data[rows, ])
    all <- matrix(0, length(slopes), nrow(data), dimnames = list(slopes, NULL))
    all[, rows] <- solve(crossprod(x), t(x))[slopes, ]
    all
  }
  both <- c("within", "rain")
  full <- weights(TRUE, c("within", "late", "rain"))
  halves <- (weights(early, both) + weights(!early, c(both, "late"))[both, ]) / 2
  covariance <- tcrossprod(full)
  corrected <- full + covariance[, both] %*% solve(covariance[both, both], full[both, ] - halves)
  expect_same(na.omit(coef(fit)), corrected %*% data$cases)
  expect_same(vcov(fit, complete = FALSE), sigma(fit)^2 * tcrossprod(corrected))
  rest <- data$cases - as.matrix(data[rownames(full)]) %*% corrected %*% data$cases
  expect_same(residuals(fit), residuals(lm(rest ~ region + factor(date), data)))
})

test_that("a fit that the effects or the halves leave nothing of is refused with the reason", {
  panel <- policy_panel(1, regions = 3, days = 12)
  fit <- function(rows, ...) quietly(fit_spread(panel[rows, ], plain_model(pooling = "fixed", ...)))
  expect_refusal(fit(TRUE, within = NULL, date_effects = TRUE), "no terms besides")
  expect_refusal(fit(c(1:4, 13:15), date_effects = TRUE), "no degrees of freedom")
  expect_equal(df.residual(fit(c(1:4, 13:16), date_effects = TRUE)), 1)
  expect_refusal(fit(-(1:8), bias_correction = TRUE), "4 rows a region, and has fewer in R01")
  expect_s3_class(fit(-(1:7), bias_correction = TRUE), "spread_absorbed")
  panel$cases[panel$date < "2020-03-09"] <- 5
  expect_refusal(fit(TRUE, controls = ~weekend, bias_correction = TRUE), "vary in both halves")
})

test_that("a panel is short below 25 rows a region, for uncorrected least squares on a lag", {
  fit <- function(days, ...) fit_spread(policy_panel(1, days = days), plain_model(...))
  expect_warning(fit(25, pooling = "fixed"), "With 24 dates")
  expect_silent(fit(26, pooling = "fixed"))
  expect_silent(fit(25, pooling = "fixed", within = NULL, between = ~1))
  expect_silent(fit(25, pooling = "fixed", family = "negbin"))
  expect_silent(fit(25, pooling = "fixed", instruments = ~ lag(cases)))
  expect_silent(fit(25))
})
