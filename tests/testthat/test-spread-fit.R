published_gaps <- function(panel, undocumented) {
  published <- reference_table("spread-coefficients.csv")
  published <- published[published$undocumented == !is.null(undocumented), ]
  model_1 <- spread_model(lag = 5, undocumented = undocumented)
  model_3 <- spread_model(lag = 5, undocumented = undocumented, between = ~1)
  national <- coef(fit_spread(quietly(aggregate_regions(panel)), model_1))
  ours <- list(
    "1" = rbind(coef(fit_spread(panel, model_1)), National = national[1, ]),
    "3" = coef(fit_spread(panel, model_3))
  )
  term <- sub("intercept", "(Intercept)", published$term)
  model <- as.character(published$model)
  estimate <- mapply(function(m, r, t) ours[[m]][r, t], model, published$region, term)
  cbind(published, gap = abs(estimate - published$published))
}

test_that("the thesis's coefficients for documented cases come back from the raw file", {
  gaps <- published_gaps(thesis_panel(), NULL)
  expect_equal(nrow(gaps), 143)
  expect_lt(max(gaps$gap), 0.006)
  national <- fit_spread(quietly(aggregate_regions(thesis_panel())), spread_model(lag = 5))$Total
  expect_lt(max(abs(tidy(national)$std.error - c(96.20, 0.04, 136.82))), 0.006)
})

test_that("the thesis's coefficients with undocumented infections come back", {
  gaps <- published_gaps(thesis_panel(), undocumented())
  transmission <- gaps$term %in% c("within", "between")
  expect_equal(nrow(gaps), 143)
  expect_true(all(gaps$gap <= ifelse(transmission, 0.01, 0.15 + 0.015 * abs(gaps$published))))
})

test_that("Table B.1 comes back with its own susceptible share", {
  panel <- thesis_panel("regions-2020-08-09.csv")
  alive <- panel$population - panel$cum_deaths
  panel$share <- (alive - panel$cum_cases - panel$cum_recovered) / alive
  one <- fit_spread(panel, spread_model(susceptible = "share"))$LOM
  three <- update(one, between = ~1)
  expect_equal(nobs(one), 164)
  expect_lt(max(abs(c(coef(one), AIC(one)) - c(85.690, 0.845, 29.893, 2385.266))), 0.005)
  expect_lt(max(abs(c(coef(three), AIC(three)) - c(90.637, 0.588, 0.163, 27.793, 2378.795))), 0.005)
})

test_that("Models 2 and 4 equal lm on real mobility, Eurostat, border and rail data", {
  mobility <- quietly(read_covariates(real_file("covariates", "google-mobility-IT.csv.gz")))
  eurostat <- quietly(read_covariates(real_file("covariates", "eurostat-regions.csv")))
  rail <- quietly(read_pairs(real_file("covariates", "eurostat-rail-passengers.csv")))
  panel <- quietly(add_covariates(thesis_panel(), mobility))
  panel <- quietly(add_covariates(panel, eurostat[c("region", "medianAge")]))
  panel$work <- panel[[grep("^workplaces", names(panel))]]
  rail <- data.frame(rail[c("from", "to")], rail = rail[[ncol(rail)]])
  pairs <- merge(italy_borders(), rail, all = TRUE)
  pairs[is.na(pairs)] <- 0
  weight <- function(column) {
    values <- tapply(pairs[[column]], lapply(pairs[1:2], factor, italy_regions()$region), sum)
    values[is.na(values)] <- 0
    function(from, to, date) values[from, to]
  }
  data <- loop_design(
    panel, 3, c("work", "medianAge"),
    list(border = weight("border"), rail = weight("rail"))
  )
  two <- quietly(fit_spread(panel, spread_model(within = ~work)))
  for (region in c("LOM", "SIC", "TN")) {
    reference <- lm(y ~ within + within_work + weekend, data[data$region == region, ])
    expect_same_fit(two[[region]], reference)
  }
  model <- spread_model(~ work + medianAge, ~ border + rail, pairs = pairs, pooling = "pooled")
  reference <- lm(
    y ~ within + within_work + within_medianAge + between + border + rail + weekend, data
  )
  expect_same_fit(quietly(fit_spread(panel, model)), reference)
})

test_that("known coefficients are recovered from a simulation of Model 4", {
  withr::local_seed(1)
  regions <- sprintf("R%02d", 1:30)
  covariates <- expand.grid(region = regions, date = as.Date("2020-03-01") + 0:99)
  covariates$mobility <- runif(nrow(covariates))
  pairs <- data.frame(from = regions, to = c(regions[-1], regions[1]), border = 1)
  truth <- c(
    "(Intercept)" = 20, within = 0.6, "within:mobility" = 0.4, between = 0.003,
    "between:border" = 0.1, weekend = -8
  )
  panel <- simulate_panel(regions, 100, truth, covariates = covariates, pairs = pairs)
  fit <- fit_spread(panel, spread_model(~mobility, ~border, pairs = pairs, pooling = "pooled"))
  expect_named(coef(fit), names(truth))
  expect_lt(max(abs(coef(fit) - truth) / tidy(fit)$std.error), 4)
})

test_that("the Longley data match their certified values as well as lm does", {
  data <- with(longley, data.frame(
    cases = Employed * 1000, x1 = GNP.deflator, x2 = GNP * 1000, x3 = Unemployed * 10,
    x4 = Armed.Forces * 10, x5 = Population * 1000, x6 = Year
  ))
  data <- round(data, 1)
  certified <- c(
    -3482258.63459582, 15.0618722713733, -0.358191792925910e-1, -2.02022980381683,
    -1.03322686717359, -0.511041056535807e-1, 1829.15146461355
  )
  panel <- data.frame(region = "US", date = as.Date("2020-01-01") + 0:16, data[c(1, 1:16), ])
  model <- spread_model(NULL, controls = ~ x1 + x2 + x3 + x4 + x5 + x6, lag = 1, susceptible = 1)
  error <- function(estimates) max(abs(estimates / certified - 1))
  expect_lte(error(coef(fit_spread(panel, model)$US)), error(coef(lm(cases ~ ., data))))
  expect_lt(error(roll_spread(panel, model, min_obs = 16)$estimate), 1e-10)
})

test_that("a fit holds what the same lm holds, also with an aliased term", {
  panel <- covariate_panel()
  fit <- fit_spread(panel, spread_model(between = ~1, controls = ~ area + weekday))$R2
  data <- loop_design(panel)
  reference <- lm(y ~ within + between + area + weekday, data[data$region == "R2", ])
  expect_same_fit(fit, reference)
  for (part in c("residuals", "fitted.values", "rank", "df.residual", "assign")) {
    expect_equal(fit[[part]], reference[[part]])
  }
  expect_same(fit$effects, reference$effects)
  expect_same(unclass(fit$qr), unclass(reference$qr))
})

test_that("results do not depend on the threads, and a forked child does not hang", {
  panel <- covariate_panel(20)
  run <- function(threads) {
    withr::local_options(epispread.threads = threads)
    fixed <- spread_model(between = ~1, pooling = "fixed")
    list(
      coef(fit_spread(panel)), coef(fit_spread(panel, fixed)),
      roll_spread(panel, window = 20, criterion = "AIC"), roll_spread(panel, fixed, window = 20)
    )
  }
  expect_identical(run(1), run(2))
  skip_on_os("windows")
  expect_identical(parallel::mclapply(c(2, 2), run, mc.cores = 2)[[2]], run(1))
})
