# One result of every class, from a small simulated epidemic.
every_result <- function() {
  panel <- simulate_panel(3, 45, population = 3000, seed = 1)
  panel$cases[20] <- -1
  panel <- quietly(clean_panel(panel))
  weights <- spatial_weights(data.frame(from = c("R1", "R2"), to = c("R2", "R3")), symmetric = TRUE)
  model <- function(...) {
    spread_model(controls = stats::as.formula("~weekend", baseenv()), ...)
  }
  instruments <- stats::as.formula("~lag(tests, 3)", baseenv())
  formula <- stats::as.formula("cases ~ lag(cases, 3)", baseenv())
  one <- panel[panel$region == "R1", ]
  order <- (panel$date > min(panel$date) + 10 * match(panel$region, unique(panel$region))) + 0
  policy <- fit_spread(cbind(panel, order), spread_model(
    controls = stats::as.formula("~order", baseenv()), pooling = "fixed", family = "negbin"
  ))
  decay <- stats::as.formula("~decay(km)", baseenv())
  far <- data.frame(from = c("R1", "R1", "R2", "R3"), to = c("R2", "R3", "R3", "R1"), km = 1:4)
  lags <- lag_distribution(3, 1)
  quietly(list(
    panel = panel, model = model(undocumented = undocumented()), share = undocumented(),
    fits = fit_spread(panel, model()), selected = select_spread(one, model(), lags = 2:3)$R1,
    fixed = fit_spread(panel, model(pooling = "fixed")),
    iv = fit_spread(one, model(instruments = instruments))$R1,
    negbin = fit_spread(one, model(family = "negbin"))$R1,
    path = roll_spread(one, model(), window = 35), criteria = ic_table(fit_spread(one, model())),
    table = coef_table(fit_spread(one, model())), curve = diffusion_model("bass"),
    curves = fit_diffusion(one, "logistic"), diffusion = fit_diffusion(one$cum_cases, "bass"),
    sird = fit_sird(one), comparison = compare_diffusion(one, c("logistic", "gompertz")),
    weights = weights, spatial = fit_spatial(formula, panel, weights),
    forecast = forecast_incidence(one, 2),
    scores = backtest(one, origins = "2020-04-05", horizon = 2),
    fatality = case_fatality(one), reproduction = reproduction_number(one),
    lags = lags, sources = spread_sources(policy),
    event = event_study(policy, "order"),
    averted = counterfactual(policy, list(order = 0), paths = 10),
    dated = fit_spread(panel, model(pooling = "fixed", date_effects = TRUE)), policy = policy,
    waves = waves(one), counts = fit_diffusion(one, "logistic", family = "negbin")$R1,
    paths = forecast_incidence(one, 2, paths = 3),
    targets = summary(forecast_incidence(one, 2, paths = 3), "peak_date"),
    infections = infections(one), repairs = repairs(panel),
    corrected = fit_spread(panel, model(pooling = "fixed", bias_correction = TRUE)),
    fixed_iv = fit_spread(panel, model(pooling = "fixed", instruments = instruments)),
    random = update(policy, pooling = "pooled", random = "baseline", between = decay, pairs = far),
    dated_counts = update(policy, baseline = NULL, date_effects = TRUE, lag = lags),
    dated_spatial = fit_spatial(
      formula, panel, weights,
      effects = "fixed", date_effects = TRUE, bias_correction = TRUE
    ),
    nowcast = nowcast_incidence(one, late_versions(one, 0.7)),
    sird_counts = fit_sird(one, family = "negbin"),
    effect = policy_effect(measure_panel(8, 80), "order", fakes = 5)
  ))
}

# What each method that a result has makes of it; a refusal counts as an answer.
method_answers <- function(x) {
  generics <- c(
    "print", "summary", "coef", "vcov", "confint", "logLik", "fitted", "residuals", "predict",
    "tidy", "glance", "augment", "forecast", "autoplot", "update"
  )
  answer <- function(generic) {
    set.seed(1)
    run <- function() suppressMessages(suppressWarnings(match.fun(generic)(x)))
    switch(generic,
      print = ,
      summary = utils::capture.output(print(run())),
      autoplot = names(run()$data),
      update = coef(run()),
      run()
    )
  }
  own <- setdiff(class(x), c("data.frame", "list"))
  has <- function(generic) {
    methods <- lapply(own, utils::getS3method, f = generic, optional = TRUE)
    !all(vapply(methods, is.null, logical(1)))
  }
  lapply(Filter(has, stats::setNames(nm = generics)), function(generic) {
    tryCatch(answer(generic), epispread_error = function(error) "refused")
  })
}

# A simulated renewal epidemic whose transmission an `order` multiplies, for three weeks in every
# second region. With `noise = FALSE` the counts are so large that they are their means.
measure_panel <- function(regions = 12, days = 120, multiplier = 0.8, noise = TRUE, order = NULL) {
  starts <- ifelse(seq_len(regions) %% 2 == 0, 18 + 3 * seq_len(regions), Inf)
  if (is.null(order)) order <- outer(seq_len(days), starts, function(t, s) t >= s & t < s + 21) + 0
  generation <- lag_distribution(4.7, 2.9, max_lag = 40)$weights
  delay <- prop.table(stats::dgamma(0:39, (10 / 4.5)^2, 10 / 4.5^2))
  infections <- matrix(if (noise) 500 else 1e8, 40 + days, regions)
  cases <- 0 * order
  for (t in seq_len(days)) {
    number <- 1.05 * multiplier^order[t, ]
    infections[40 + t, ] <- number * generation %*% infections[40 + t - 1:40, ]
    cases[t, ] <- delay %*% infections[40 + t - 0:39, ]
  }
  if (noise) cases[] <- withr::with_seed(1, stats::rnbinom(length(cases), 100, mu = cases))
  data.frame(
    region = sprintf("R%02d", c(col(cases))), date = as.Date("2021-01-03") + c(row(cases)),
    cases = round(c(cases)), population = 1e10, order = c(order)
  )
}

# The `policy_study()` of such a panel, with the default intervals.
measure_study <- function(panel) {
  policy_study(as_panel(panel), "order", c(mean = 4.7, sd = 2.9), c(mean = 10, sd = 4.5), NULL)
}
