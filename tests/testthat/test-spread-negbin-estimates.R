test_that("the measles models equal hhh4's", {
  case <- surveillance_case("measlesWeserEms", 5)
  model <- plain_model(
    between = ~ decay(order), baseline = ~ t + season(1) + offset(log(share)), pairs = case$pairs,
    family = "negbin"
  )
  fit <- fit_spread(case$panel, model)
  peer <- surveillance::hhh4(case$counts, list(
    end = list(f = surveillance::addSeason2formula(~ 1 + t), offset = case$counts@populationFrac),
    ar = list(f = ~1), ne = list(f = ~1, weights = surveillance::W_powerlaw(5)), family = "NegBin1"
  ))
  expected <- coef(peer, se = TRUE, idx2Exp = 1:3)[c(3:6, 1:2, 7), ]
  expect_same(as.matrix(tidy(fit)[2:3]) / expected, matrix(1, 7, 2), 1e-4)
  expect_same(c(logLik(fit), AIC(fit)), c(logLik(peer), AIC(peer)))
  expect_equal(
    spread_sources(fit, "total")$eigenvalue, surveillance::getMaxEV(peer)[1],
    tolerance = 1e-5
  )
  expect_same(na.omit(predict(fit, case$panel)), fitted(fit))
  expect_equal(coef(update(fit)), coef(fit))
  expect_lt(abs(logLik(update(fit, between = ~ 0 + border)) + 971.72), 0.01)
})

test_that("influenza has hhh4's power law and random effects", {
  case <- surveillance_case("fluBYBW", 14)
  fit <- fit_spread(case$panel, plain_model(
    between = ~ decay(order), baseline = ~ I((t - 208) / 100) + season(3) + offset(log(share)),
    pairs = case$pairs, family = "negbin"
  ))
  expect_lt(max(abs(c(logLik(fit), coef(fit)[["decay"]]) - c(-19172.65, 2.132))), 0.01)
  fit <- update(fit, random = c("baseline", "between"))
  found <- c(logLik(fit), coef(fit)[["decay"]], fit$variances)
  expect_lt(max(abs(found - c(-18413.05, 1.649, 0.702, 0.896))), 0.005)
  expect_equal(nrow(region_effects(fit)), 280)
  expect_refusal(ic_table(fit), "penalised")
})

test_that("multipliers by region and date equal glm.nb with dummies", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("sandwich")
  panel <- policy_panel(2)
  fit <- fit_spread(panel, plain_model(
    controls = ~ weekend + order, baseline = NULL, family = "negbin", pooling = "fixed",
    date_effects = TRUE
  ))
  data <- na.omit(panel)
  sums <- list(region = "contr.sum", day = "contr.sum")
  data$day <- factor(data$date)
  peer <- MASS::glm.nb(cases ~ order + region + day + offset(log(earlier)), data, contrasts = sums)
  level <- exp(coef(peer)[[1]])
  expect_same(coef(fit), c(level, NA, coef(peer)[[2]]), 1e-4)
  expect_same(tidy(fit)$std.error[-2], sqrt(diag(vcov(peer)))[1:2] * c(level, 1), 1e-3)
  expect_same(c(logLik(fit), AIC(fit)), c(logLik(peer), AIC(peer)), 1e-6)
  expect_same(region_effects(fit)$std.error[1:11], sqrt(diag(vcov(peer)))[3:13], 1e-3)
  expect_same(vcov(fit, cluster = TRUE)[3, 3], sandwich::vcovCL(peer, data$region)[2, 2], 1e-3)
  expect_same(sandwich::vcovCL(fit, ~region), vcov(fit, FALSE, cluster = TRUE), 1e-6)
})

test_that("Italy's tiers have the effects that glm.nb finds", {
  panel <- quietly(
    clean_panel(read_panel(real_file("dpc", "dati-regioni.tar.xz"), until = "2021-07-31"))
  )
  tiers <- stats::setNames(
    read.csv(real_file("covariates", "italy-tiers.csv")), c("date", "region", "tier")
  )
  panel <- quietly(
    add_covariates(subset(panel, date >= "2020-11-06" & date <= "2021-04-30"), tiers)
  )
  panel$tier <- factor(panel$tier, c("giallo", "arancione", "rosso"))
  panel$tier[panel$region == "BZ" & panel$date >= "2021-03-12" & panel$date <= "2021-03-26"] <- NA
  fit <- quietly(fit_spread(panel, spread_model(
    controls = ~ lag(tier, 10), lag = lag_distribution(4.7, 2.9), baseline = NULL,
    family = "negbin", pooling = "fixed", date_effects = TRUE
  )))
  table <- tidy(fit, exponentiate = TRUE, cluster = TRUE)[-1, ]
  expect_equal(nobs(fit), 3366)
  expect_lt(max(abs(c(table$estimate, table$std.error) - c(0.887, 0.798, 0.017, 0.021))), 0.01)
})

test_that("more than 200 regions can have their own baselines", {
  fit <- fit_spread(policy_panel(1, 0, 250, 30), plain_model(family = "negbin", pooling = "fixed"))
  expect_equal(dim(vcov(fit)), c(251, 251))
  expect_equal(as.data.frame(coef_table(fit))$Term[1], "within")
})

test_that("random effects converge where the observed information is almost singular", {
  file <- real_file("surveillance", "rki-influenza.tsv.gz")
  panel <- linked_panel(report_study(file, list(), NULL, where = list(Altersgruppe = "00+")), 16L)
  model <- plain_model(between = ~1, family = "negbin", random = c("baseline", "between"))
  expect_true(fit_spread(panel, model)$converged)
})

test_that("the regions' baselines have the covariance of the full information", {
  skip_if_not_installed("sandwich")
  panel <- policy_panel(1, regions = 3)
  panel$same <- 1
  fit <- fit_spread(panel, plain_model(controls = ~same, family = "negbin", pooling = "fixed"))
  x <- model.matrix(fit)[, 1:4]
  variance <- fitted(fit) + fitted(fit)^2 / fit$theta
  covariance <- solve(crossprod(x / sqrt(variance)))
  expect_same(vcov(fit, complete = FALSE), covariance, 1e-6)
  expect_true(all(is.na(vcov(fit)["same", ])))
  scores <- x * residuals(fit) / variance
  expect_same(sandwich::estfun(fit), scores)
  expect_same(sandwich::sandwich(fit), covariance %*% crossprod(scores) %*% covariance, 1e-6)
  expect_refusal(sandwich::vcovHC(fit), "vcovCL")
  expect_refusal(vcov(fit, vcov = "HC3"), "effects by region or date")
})

test_that("with date effects, errors are those of the likelihood in which the effects sum to 0", {
  panel <- run_panel(days = 31)
  fit <- fit_spread(panel, plain_model(
    baseline = ~order, family = "negbin", pooling = "fixed", date_effects = TRUE, controls = ~rain
  ))
  cases <- by_date(panel, "cases")
  loss <- function(x) {
    baseline <- by_column(x[1:4], 30) * exp(x[5] * by_date(panel, "order")[-1, ])
    dates <- c(x[9:37], -sum(x[9:37]))
    mean <- exp(dates + x[7] * by_date(panel, "rain")[-1, ]) * (baseline + x[6] * cases[-31, ])
    penalty <- centring_precision * sum(dates^2) / 2
    penalty - sum(dnbinom(cases[-1, ], exp(x[8]), mu = mean, log = TRUE))
  }
  estimates <- c(coef(fit), log(fit$theta), fit$groups$date_values[1:29])
  steps <- list(ndeps = 1e-4 * pmax(abs(estimates), 1))
  expected <- solve(optimHess(estimates, loss, control = steps))[1:7, 1:7]
  scale <- sqrt(diag(expected))
  expect_lt(max(abs(vcov(fit) - expected) / outer(scale, scale)), 1e-4)
})
