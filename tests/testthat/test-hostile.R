# Every entry point, with one argument or one column at a time replaced by a hostile value, gives
# a result or an `epispread_error`. A seeded sample runs by default; set EPISPREAD_HOSTILE=Inf to
# try every combination.
skip_on_cran()
trials <- as.numeric(Sys.getenv("EPISPREAD_HOSTILE", "6"))

hostile_values <- list(
  NULL, NA, NA_real_, NA_character_, NaN, Inf, -Inf, -1, 0, 0.5, 1e9, 1e308, numeric(),
  character(), "", "{x}", c(1, NA), c("a", "b"), TRUE, 1i, factor("a"), list(), list(1),
  data.frame(), data.frame(a = 1), matrix(1:4, 2), sum, y ~ x, as.Date(NA), as.Date("1800-01-01"),
  emptyenv(), ~x, matrix(NA, 2, 2), matrix("a", 3, 2), c(NA, "b"), as.raw(1)
)

spoilers <- list(
  function(x) x[NA_integer_], function(x) replace(x, 7, NA), function(x) replace(x, -7, NA),
  function(x) x[1], function(x) rev(x), function(x) NULL, as.character, as.factor, as.list,
  function(x) cbind(x, x), function(x) replace(unclass(x), 7, Inf),
  function(x) replace(xtfrm(x), 7, -1e6), function(x) replace(xtfrm(x), 7, 1e300),
  function(x) xtfrm(x) * 0, function(x) xtfrm(x) * 1e-300, function(x) -xtfrm(x)
)

entry_points <- function(r, file) {
  panel <- r$panel
  one <- panel[panel$region == "R1", ]
  spatial <- list(formula = cases ~ tests, data = panel, weights = r$weights)
  spatial_fit <- function(effects) quietly(do.call(fit_spatial, c(spatial, effects = effects)))
  list(
    add_covariates = list(panel = panel, data = data.frame(date = one$date, rain = 1)),
    aggregate_dates = list(panel = panel),
    aggregate_regions = list(panel = panel), clean_panel = list(panel = panel),
    backtest = list(panel = one, origins = "2020-04-05", horizon = 2),
    case_fatality = list(panel = one, delay = c(mean = 5, sd = 2)), coef_table = list(r$fits),
    compare_diffusion = list(panel = one, models = "logistic"),
    diffusion_model = list(curve = "bass"), epi_panel = list(data = as.data.frame(panel)[1:4]),
    failures = list(x = r$fits), first_stage = list(fit = r$iv), optima = list(x = r$diffusion),
    fit_diffusion = list(x = one, model = "logistic"), fit_sird = list(panel = one),
    fit_spatial = spatial, spatial_test = spatial, fit_spread = list(panel = panel),
    forecast_fatality = list(panel = one), forecast_incidence = list(panel = one),
    nowcast_incidence = list(panel = one, versions = late_versions(one, 0.7)),
    ic_table = list(r$fits), infections = list(panel = one), repairs = list(panel = panel),
    project_population = list(population = 1, from = "2019-01-01", to = "2020-01-01", growth = 0),
    read_covariates = list(file = file), read_pairs = list(file = file),
    panel_spec = list(panel = quietly(epi_panel(as.data.frame(panel)[1:4]))),
    read_panel = list(file = file), region_effects = list(fit = r$fixed),
    reproduction_number = list(panel = one), roll_spread = list(panel = panel, window = 20),
    select_spread = list(panel = panel, model = spread_model(between = ~1), lags = 2:3),
    simulate_panel = list(regions = 2, days = 9), simulate_sir = list(days = 9),
    spatial_hausman = list(x = spatial_fit("random"), y = spatial_fit("fixed")),
    spatial_impacts = list(fit = r$spatial), spatial_weights = list(x = as.matrix(r$weights)),
    counterfactual = list(fit = r$policy, set = list(order = 0), paths = 10),
    event_study = list(fit = r$policy, policy = "order"), spread_sources = list(fit = r$policy),
    placebo_test = list(fit = r$policy, policy = "order", replicates = 9),
    policy_effect = list(panel = measure_panel(8, 80), policy = "order", fakes = 2),
    lag_distribution = list(mean = 3, sd = 1), region_pairs = list(panel = panel),
    waves = list(panel = panel), as_hub = list(forecast = r$forecast, target = "cases"),
    map_regions = list(x = italy_regions()[c("region", "population")], value = "population"),
    spread_model = list(), undocumented = list()
  )
}

# The calls that leaked another kind of error, described.
leaks <- function(name, fun, valid, arguments) {
  cases <- expand.grid(at = arguments, value = seq_along(hostile_values), stringsAsFactors = FALSE)
  calls <- Map(function(at, value) {
    list(paste(at, "=", deparse1(hostile_values[[value]])), function(x) {
      replace(x, if (at == "...") 1 else at, hostile_values[value])
    })
  }, cases$at, cases$value)
  for (at in names(Filter(is.data.frame, valid))) {
    cases <- expand.grid(column = names(valid[[at]])[1:9], spoil = seq_along(spoilers))
    cases <- cases[!is.na(cases$column) & cases$column != "cum_deaths", ]
    calls <- c(calls, Map(function(column, spoil, at) {
      list(paste0(at, "$", column, " spoilt by ", deparse1(spoilers[[spoil]])), function(x) {
        x[[at]][[column]] <- spoilers[[spoil]](x[[at]][[column]])
        x
      })
    }, as.character(cases$column), cases$spoil, at))
  }
  unlist(lapply(calls[sample(length(calls), min(trials, length(calls)))], function(call) {
    arguments <- suppressWarnings(call[[2]](valid))
    tryCatch(
      {
        suppressMessages(suppressWarnings(do.call(fun, arguments)))
        NULL
      },
      epispread_error = function(error) NULL,
      error = function(error) paste0(name, "(", call[[1]], "): ", conditionMessage(error))
    )
  }), use.names = FALSE)
}

test_that("exported functions give only results or errors of the package", {
  withr::local_seed(1)
  withr::local_options(rlang_backtrace_on_error = "none", "rlang:::disable_trace_capture" = TRUE)
  file <- system.file("extdata", "simulated.csv", package = "epispread")
  entries <- entry_points(every_result(), file)
  # These have no arguments, are generics, or write files; their own tests cover bad input.
  others <- c(
    "italy_borders", "italy_regions", "download_italy", "epi_report", "augment", "autoplot",
    "forecast", "glance", "tidy"
  )
  exports <- sub("^export[(](.*)[)]$", "\\1", grep(
    "^export[(]", readLines(system.file("NAMESPACE", package = "epispread")),
    value = TRUE
  ))
  expect_setequal(c(names(entries), others), exports)
  for (name in names(entries)) {
    arguments <- names(formals(name))
    if (!is.null(names(entries[[name]]))) arguments <- setdiff(arguments, "...")
    expect_null(leaks(name, name, entries[[name]], arguments))
    required <- names(Filter(rlang::is_missing, formals(name)))
    for (argument in setdiff(required, "...")) {
      expect_refusal(do.call(name, entries[[name]][names(entries[[name]]) != argument]), argument)
    }
  }
})

test_that("methods give only results or errors of the package", {
  withr::local_seed(2)
  withr::local_options("rlang:::disable_trace_capture" = TRUE)
  generics <- c(
    "predict", "forecast", "autoplot", "tidy", "augment", "confint", "update", "summary"
  )
  for (result in every_result()) {
    for (generic in generics) {
      found <- intersect(paste(generic, class(result), sep = "."), ls(asNamespace("epispread")))
      arguments <- if (length(found) > 0) setdiff(names(formals(get(found[1])))[-1], "...")
      if (length(arguments) > 0) expect_null(leaks(found[1], generic, list(result), arguments))
    }
  }
})
