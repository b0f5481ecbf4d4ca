test_that("every result carries its format version and answers the same in a new process", {
  skip_if_not_installed("callr")
  withr::local_preserve_seed()
  results <- every_result()
  for (name in names(results)) expect_identical(attr(results[[name]], "format_version"), 1L)
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(results, file)
  reopen <- function(file, home, helper) {
    if (dir.exists(file.path(home, "Meta"))) {
      library(epispread, lib.loc = dirname(home))
    } else {
      getExportedValue("pkgload", "load_all")(home, helpers = FALSE, quiet = TRUE)
    }
    source(helper)
    lapply(readRDS(file), match.fun("method_answers"))
  }
  home <- getNamespaceInfo("epispread", "path")
  reopened <- callr::r(reopen, list(file, home, normalizePath(test_path("helper-results.R"))))
  # The console's width and symbols differ between the processes.
  computed <- function(answers) lapply(answers, function(x) x[!names(x) %in% c("print", "summary")])
  expect_equal(computed(reopened), computed(lapply(results, method_answers)))
})

# stored/format-1.rds is every_result() as release 0.1.0 saved it. It must never be rewritten: a
# new format gets a file of its own.
test_that("results stored in format 1 still open with all their methods", {
  withr::local_preserve_seed()
  stored <- readRDS(test_path("stored", "format-1.rds"))
  fresh <- every_result()
  for (name in names(stored)) {
    refusals <- function(x) vapply(method_answers(x), identical, logical(1), "refused")
    old <- refusals(stored[[name]])
    expect_same(old, refusals(fresh[[name]])[names(old)])
    expect_true(all(class(stored[[name]]) %in% class(fresh[[name]])))
  }
  expect_equal(as.data.frame(repairs(stored$panel)), stored$repairs)
  for (name in c("fits", "fixed", "iv", "negbin", "diffusion", "sird", "spatial")) {
    expect_equal(tidy(stored[[name]]), tidy(fresh[[name]]), tolerance = 1e-4)
  }
})

# stored/release-0.2.0.rds is every_result() as that release saved it. It is never rewritten either.
test_that("results stored by release 0.2.0 give the same answers as fresh ones", {
  withr::local_preserve_seed()
  stored <- readRDS(test_path("stored", "release-0.2.0.rds"))
  fresh <- every_result()
  # A flag is found when a curve is fitted, and that release did not look for this one.
  fresh$counts$flags <- fresh$counts$flags[names(fresh$counts$flags) != "shape"]
  for (name in names(stored)) {
    expect_identical(class(stored[[name]]), class(fresh[[name]]))
    old <- method_answers(stored[[name]])
    new <- method_answers(fresh[[name]])
    computed <- setdiff(names(old), c("print", "summary", if (name == "scores") "tidy"))
    expect_equal(old[computed], new[computed], tolerance = 1e-4, label = name)
    expect_equal(lengths(old), lengths(new), label = name)
  }
  for (name in names(Filter(function(x) inherits(x, c("spread_fit", "spread_fits")), stored))) {
    answers <- function(fit) {
      list(spread_sources(fit), simulate(fit, seed = 1), tidy(fit, vcov = "driscoll-kraay"))
    }
    expect_equal(answers(stored[[name]]), answers(fresh[[name]]), tolerance = 1e-4, label = name)
  }
  # Its forecasts were by another method, so a backtest is checked against its own scores.
  long <- tidy(stored$scores)
  loss <- with(long, 2 * ((observed < predicted) - quantile_level) * (predicted - observed))
  expect_equal(colMeans(matrix(loss, 9)), stored$scores$wis)
  # Its intervals did not shrink with the change, so only the estimates stay.
  averted <- undated_counterfactual(stored$policy, list(order = 0), paths = 10)
  expect_same(averted[1:5], stored$averted[1:5])
})

# stored/release-0.3.0.rds has simulated panels and their answers, as that release saved them.
test_that("panels stored by release 0.3.0 open with their versions, repairs and unit", {
  stored <- readRDS(test_path("stored", "release-0.3.0.rds"))
  for (panel in list(stored$versioned, transform(stored$versioned, one = 1))) {
    expect_equal(expect_silent(nowcast_incidence(panel)), stored$nowcast)
    expect_equal(quietly(reproduction_number(panel, method = "smooth")), stored$reproduction)
    expect_equal(repairs(panel), stored$repairs)
  }
  expect_signal(nowcast_incidence(transform(panel, date = date + 7)), "do not describe")
  expect_equal(panel_unit(as_panel(stored$rates)), "rate")
  expect_equal(panel_unit(quietly(as_panel(transform(stored$rates, cases = 7 * cases)))), "count")
})

test_that("a list of fits stores its panel once", {
  panel <- simulate_panel(40, 100, seed = 1)
  size <- function(x) length(serialize(x, NULL))
  expect_lt(size(fit_spread(panel)), 4 * size(panel))
})
