# Random chains of edits. Each verb has the edit of a `panel`, and the same change to the plain
# `source` from which a panel is built afresh, if it changes the data at all.
verb <- function(panel, source = identity) list(panel = panel, source = source)
both <- function(edit) verb(edit, edit)
as_dt <- data.table::as.data.table

# data.table's own syntax works only outside a package that does not import it.
in_user_code <- function(f) rlang::set_env(f, rlang::env(globalenv(), as_dt = as_dt))

keeping_verbs <- function() {
  list(
    transform = verb(function(x) transform(x, one = 1)),
    within = verb(in_user_code(function(x) within(x, date <- date + 0))),
    cbind = verb(function(x) cbind(x[names(x) != "three"], three = 3)),
    merge = verb(function(x) merge(x, data.frame(region = unique(x$region)))),
    shuffle = verb(function(x) x[sample(nrow(x)), ]),
    rbind = verb(function(x) do.call(rbind, split(x, x$region))),
    grouped = verb(function(x) dplyr::mutate(dplyr::group_by(x, .data$region), n = dplyr::n())),
    ungroup = verb(dplyr::ungroup),
    select = verb(function(x) dplyr::select(x, -dplyr::any_of(c("cum_cases", "one")))),
    join = verb(function(x) dplyr::left_join(x, data.frame(region = "R01"), "region")),
    bind_rows = verb(function(x) dplyr::bind_rows(x[-(1:9), ], x[1:9, ])),
    lower = both(function(x) dplyr::mutate(dplyr::ungroup(x), region = tolower(.data$region))),
    rename = both(function(x) replace(x, "region", paste0("New ", x$region))),
    regions = both(function(x) dplyr::filter(x, !grepl("[Rr]08", .data$region)))
  )
}

other_verbs <- function(typo_date) {
  typo <- function(x) grepl("[Rr]01", x$region) & x$date == typo_date
  list(
    typo = both(function(x) replace(x, "cases", ifelse(typo(x), 77, x$cases))),
    blank = both(function(x) replace(x, "cases", ifelse(typo(x), NA, x$cases))),
    shift = both(function(x) replace(x, "date", x$date + 7)),
    scale = both(function(x) replace(x, "cases", 3 * x$cases + 1)),
    deaths = both(function(x) transform(x, cases = x$deaths)),
    tibble = verb(dplyr::as_tibble),
    plain = verb(function(x) data.frame(as.list(x))),
    setorder = verb(function(x) data.table::setorderv(as_dt(x), "date", -1)),
    rbindlist = verb(function(x) data.table::rbindlist(split(as.data.frame(x), x$region))),
    dt_join = verb(in_user_code(function(x) as_dt(x)[unique(x$region), on = "region"])),
    dt_typo = verb(
      function(x) data.table::set(as_dt(x), which(typo(x)), "cases", 55),
      function(x) replace(x, "cases", ifelse(typo(x), 55, x$cases))
    )
  )
}

# A weekly `source` of new counts, and how to `build` it into a panel of each kind.
edited_kinds <- function() {
  wave <- outer(40 + 400 * dnorm(1:30, 16, 5) / dnorm(0, 0, 5), 1:8)
  final <- with_seed(1, array(rnbinom(length(wave), 100, mu = wave), dim(wave)))
  with_covariates <- function(x) {
    weeks <- as.double(x$date - min(x$date)) / 7
    order <- weeks >= 6 + 3 * as.integer(factor(x$region))
    cbind(x, deaths = x$cases %/% 9, population = 1e7, order = as.double(order))
  }
  versions <- with_covariates(reported_versions(final, c(5, 4, 1)))
  counts <- with_covariates(reported_versions(final, 1)[c("region", "date", "cases")])
  is_rate <- function(x) mean(x$cases %in% counts$cases[-1]) > 0.9 && !identical(x$cases, x$deaths)
  list(
    versions = list(source = versions, build = versioned_panel),
    totals = list(source = counts, build = function(x) {
      x$cum_cases <- ave(x$cases, x$region, FUN = function(y) cumsum(zero_missing(y)) + 0 * y)
      epi_panel(x)
    }),
    rates = list(source = counts, build = function(x) {
      name <- if (is_rate(x)) "cases_per_100k" else "cases"
      epi_panel(setNames(x, sub("^cases$", name, names(x))), cases = name)
    })
  )
}

edited_estimators <- list(
  smooth = function(x) reproduction_number(x, method = "smooth")[3:6],
  window = function(x) reproduction_number(x)[3:6],
  forecast = function(x) forecast_incidence(x, 2)$predicted,
  deaths = function(x) forecast_fatality(x, 2)$predicted,
  nowcast = function(x) nowcast_incidence(x)$predicted,
  fatality = function(x) case_fatality(x)[c("estimate", "conf.low")],
  spread = function(x) coef(fit_spread(x, spread_model(controls = NULL, lag = 1))),
  sources = function(x) spread_sources(x, "total"),
  curve = function(x) coef(fit_diffusion(x, "logistic")),
  waves = function(x) waves(x)[c("peak", "cases")],
  policy = function(x) coef(policy_effect(x, "order", fakes = 0)),
  backtest = function(x) backtest(x, "naive", max(x$date) - 28, 2)$abs_error,
  report = function(x) {
    study <- study_of(x)
    c(study$published_totals$cases, study$trends$total$estimate, study$outlook$total$median)
  }
)

# An estimator's `answer` or refusal, and the `causes` that its warnings name.
answer_of <- function(estimator, panel) {
  causes <- character()
  hear <- function(warning) {
    stale <- intersect(class(warning), c("epispread_stale_versions", "epispread_stale_totals"))
    causes <<- c(causes, stale, if (grepl("is_rate", conditionMessage(warning))) "is_rate")
  }
  answer <- tryCatch(
    quietly(withCallingHandlers(estimator(panel), warning = hear)),
    epispread_error = function(error) "refused"
  )
  list(answer = answer, causes = causes)
}

# Apply some `verbs` to a `kind` of panel, and expect each of the `estimators` to answer as for a
# panel built afresh. If it `may_warn`, a warning will do instead.
expect_as_afresh <- function(kind, verbs, estimators, may_warn) {
  edit <- function(x, part) Reduce(function(x, verb) verb[[part]](x), verbs, x)
  edited <- quietly(edit(kind$build(kind$source), "panel"))
  afresh <- quietly(kind$build(as.data.frame(edit(kind$source, "source"))))
  for (name in names(estimators)) {
    ours <- answer_of(estimators[[name]], edited)
    theirs <- answer_of(estimators[[name]], afresh)
    same <- isTRUE(all.equal(ours$answer, theirs$answer, 1e-6, check.attributes = FALSE))
    testthat::expect(
      if (all(ours$causes %in% theirs$causes)) same else may_warn,
      paste(name, "differs after", toString(names(verbs)))
    )
  }
}

test_that("after random edits, every estimator answers as afresh or warns of the cause", {
  skip_on_cran()
  skip_if_not_installed("dplyr")
  withr::local_seed(1)
  kinds <- edited_kinds()
  for (chain in seq_len(as.integer(Sys.getenv("EPISPREAD_EDIT_CHAINS", "30")))) {
    kind <- kinds[[chain %% 3 + 1]]
    # Without the record, a typo on the first date cannot be told from an opening total.
    dates <- unique(kind$source$date)
    verbs <- c(keeping_verbs(), other_verbs(sample(dates[-1], 1)))
    expect_as_afresh(kind, sample(verbs, sample(4, 1)), sample(edited_estimators, 4), TRUE)
  }
})

test_that("ordinary edits keep the versions, and need no warning", {
  skip_if_not_installed("dplyr")
  withr::local_seed(2)
  kind <- edited_kinds()$versions
  verbs <- keeping_verbs()
  chains <- c(lapply(seq_along(verbs), function(i) verbs[i]), replicate(6, sample(verbs, 5), FALSE))
  for (chain in chains) expect_as_afresh(kind, chain, edited_estimators["nowcast"], FALSE)
})
