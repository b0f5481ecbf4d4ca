test_that("simulated rates are recovered, with R0 and the final size", {
  common <- fit_sird(sird_panel())$A
  fit <- fit_sird(sird_panel(), "separate")$A
  terms <- tidy(fit, conf.int = TRUE, conf.level = 0.999, natural = TRUE)
  truth <- c(0.3, 0.07, 0.01, 20000, 40, 3.75)
  expect_true(all(terms$conf.low < truth & truth < terms$conf.high))
  expect_equal(glance(fit)$final_size, predict(fit, 2000))
  errors <- residuals(fit, "compartments")
  expect_equal(c(logLik(fit)), sum(dnorm(errors, sd = rep(sigma(fit), each = 70), log = TRUE)))
  expect_equal(anova(common, fit)$Chisq[2], 2 * c(logLik(fit) - logLik(common)))
  expect_output(print(summary(fit)), "R0 +3.7")
})

test_that("natural units and their errors follow by the delta method", {
  # The wave has some way to go, so that its final size is well above the cases seen.
  fit <- quietly(fit_sird(head(sird_count_panel(), 45), family = "negbin"))$A
  natural <- function(b) {
    rates <- plogis(b[1:3])
    size <- predict(replace(fit, "coefficients", list(b)), 3000, "compartments")
    unname(c(rates, exp(b[4:5]), rates[1] / sum(rates[2:3]), sum(size)))
  }
  value <- natural(coef(fit))
  slopes <- numeric_jacobian(natural, coef(fit), rep(1e-4, 5))
  errors <- sqrt(diag(slopes %*% vcov(fit) %*% t(slopes)))
  table <- tidy(fit, TRUE, 0.8, natural = TRUE, method = "asymptotic")
  expect_equal(table$term, c("beta", "gamma", "delta", "N", "I0", "R0", "final_size"))
  expect_equal(table$estimate / value, rep(1, 7), tolerance = 1e-7)
  expect_equal(table$std.error / errors, rep(1, 7), tolerance = 1e-4)
  margin <- qnorm(0.9) * errors[6:7] / value[6:7]
  expect_equal(log(table$conf.low[6:7] / value[6:7]), -margin, tolerance = 1e-4)
  expect_equal(log(table$conf.high[6:7] / value[6:7]), margin, tolerance = 1e-4)
  expect_equal(glance(fit)$R0, value[6])
  unknown <- function(row) {
    fit$bound[row] <- 1L
    which(is.na(tidy(fit, natural = TRUE)$std.error))
  }
  expect_equal(lapply(1:4, unknown), list(c(1, 6), c(2, 6), 3, c(4, 7)))
})

test_that("a cut panel keeps its earlier cases out of the curve and in the compartments", {
  panel <- sird_count_panel()[11:70, ]
  fit <- fit_sird(panel)$A
  earlier <- panel$cum_cases[1] - panel$cases[1]
  people <- predict(fit, c(3000, 1:60), "compartments")
  expect_equal(rowSums(people) - earlier, c(glance(fit)$final_size, fitted(fit)))
  expect_equal(predict(fit), fitted(fit))
  expect_same(people[2, -1], c(panel$cum_recovered[1], panel$cum_deaths[1]))
  values <- augment(fit)
  expect_equal(values$infected, with(panel, cum_cases - cum_recovered - cum_deaths))
  expect_equal(values$.fitted_deaths, people[-1, "deaths"])
  calm <- lapply(fit_noise(fit), modifyList, list(dispersion = 0, whole = FALSE))
  expect_equal(simulated_problem(fit, calm)$observed, c(people[-1, ]))
  first <- panel$cum_deaths[1]
  expect_equal(fit_noise(fit)[[3]], daily_noise(values$deaths - first, people[-1, 3] - first, 1L))
  expect_equal(series_totals(fit)$cases$value[1], exp(coef(fit)[["log_I0"]]))
  expect_refusal(predict(fit, 0.9), "newdata")
  expect_refusal(predict(fit, 1, "compartments", "confidence"), "No `interval`")
})

test_that("a common variance is one parameter, and separate ones are three", {
  panel <- sird_panel()[1:70, ]
  common <- fit_sird(panel)$A
  separate <- fit_sird(panel, "separate")$A
  expect_same(sigma(common), rep(sqrt(mean(residuals(common, "compartments")^2)), 3))
  expect_equal(c(attr(logLik(common), "df"), attr(logLik(separate), "df")), c(6, 8))
  path <- function(b) c(predict(replace(separate, "coefficients", list(b)), type = "compartments"))
  slopes <- numeric_jacobian(path, coef(separate), rep(1e-4, 5)) / rep(sigma(separate), each = 70)
  expect_same(vcov(separate) / solve(crossprod(slopes)), matrix(1, 5, 5), 1e-4)
  expect_snapshot_output(print(separate), cran = TRUE)
  expect_output(print(summary(separate)), "error: infected [0-9.]+, recovered [0-9.]+, deaths")
})

test_that("the final size may be less than one person", {
  fit <- list(problem = list(initial = c(0, 0)), series = list(baseline = 0))
  fit$coefficients <- c(qlogis(c(0.4, 0.15, 0.05)), log(c(1, 1e-9)))
  size <- final_size(structure(fit, class = "sird_fit"))
  expect_equal(size, 0.7968121, tolerance = 1e-7) # solves z = 1 - exp(-2 z)
})
