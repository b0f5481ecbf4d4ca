# The series on which the constants of forecast_incidence() are chosen, and a quick score of them.
# It calls the method's parts on matrices of final counts, where backtest() would take far longer.
inner <- asNamespace("epispread")
inputs <- source("bench/support/data.R", local = new.env())$value
series <- source("bench/support/surveillance.R", local = new.env())$value
hubs <- source("bench/support/hubs.R", local = new.env())$value
cleaned <- function(...) inputs$quietly(clean_panel(read_panel(inputs$data_file(...))))
italy <- function(level) {
  archive <- inputs$data_file("dpc", paste0("dati-", level, ".tar.xz"))
  inputs$quietly(clean_panel(read_panel(archive, until = inputs$last_design_date)))
}

# A table's column as a matrix of all its dates by regions, in cases.
as_matrix <- function(table, column = "cases") {
  panel <- inputs$quietly(inner$as_panel(table))
  index <- inner$panel_index(panel)
  size <- floor(inner$periods_between(min(panel$date), max(panel$date), index$period)) + 1
  values <- inner$panel_matrix(panel, index, max(panel$date), size, as.double(panel[[column]]))
  values <- replace(values, which(values < 0), NA) / inner$case_scale(values)$case
  structure(values, period = index$period)
}

# A series with a `weight` in the mean score, and `count` origins from the row `from` on. `driver`
# names a signal, or the cases that deaths follow. A forecast sees the last `window` rows.
study <- function(table, weight, count, from, column = "cases", driver = NULL, window = Inf) {
  counts <- as_matrix(table, column)
  period <- attr(counts, "period")
  horizon <- if (period == 1) 14L else 4L
  list(
    counts = counts, period = period, horizon = horizon, weight = weight, window = window,
    deaths = column == "deaths", driver = if (!is.null(driver)) as_matrix(table, driver),
    ends = unique(round(seq(from, nrow(counts) - horizon, length.out = count)))
  )
}

# Weeks count in the month of their first day, and a month's sum is scaled to its mean number of
# them.
by_month <- function(panel) {
  panel$date <- as.Date(format(panel$date, "%Y-%m-01"))
  means <- aggregate(cases ~ region + date, as.data.frame(panel), mean)
  replace(means, "cases", round(means$cases * 4.35))
}

regions <- italy("regioni")
set.seed(1)
thinned <- regions[!is.na(regions$cases), c("region", "date", "cases")]
thinned$cases <- rbinom(nrow(thinned), thinned$cases, 0.004)
flu_visits <- read.csv(
  inputs$data_file("hub", "flusight-ed-share.csv.gz"),
  col.names = c("region", "date", "cases"), colClasses = c("character", "Date", "double")
)
with_visits <- function(target, visits) {
  visits <- setNames(visits[c("region", "date", "cases")], c("region", "date", "ed"))
  merge(target$truth, visits, all.x = TRUE)
}
covid <- with_visits(hubs[["us-covid-hosp"]], hubs[["us-covid-ed"]]$truth)
studies <- list(
  days = list(
    italy = study(regions, 3, 90L, 40L),
    lombardy = study(regions[regions$region == "LOM", ], 0.5, 90L, 40L),
    fortnight = study(regions, 1, 40L, 40L, window = 14L),
    thinned = study(thinned, 1.5, 40L, 40L),
    provinces = study(italy("province"), 1, 19L, 45L),
    deaths = study(regions, 1, 40L, 45L, "deaths", "cases"),
    countries = study(cleaned("other", "ecdc-daily.csv.gz"), 1, 12L, 80L),
    south_africa = study(cleaned("surveillance", "south-africa.csv.gz"), 1, 60L, 40L),
    india = study(cleaned("surveillance", "india-states.csv.gz"), 0.5, 15L, 15L)
  ),
  weeks = list(
    ili = study(series$ili, 1, 40L, 750L), rki = study(series$rki, 1, 45L, 110L),
    dengue = study(series$dengue, 1, 70L, 110L), italy = study(series$italy, 1, 33L, 5L),
    world = study(series$world, 0.5, 8L, 14L),
    flusight = study(hubs$flusight$truth, 1.5, 40L, 88L),
    covid = study(covid, 1, 30L, 3L), covid_visits = study(covid, 1, 20L, 30L, driver = "ed"),
    flu_visits = study(with_visits(hubs$flusight, flu_visits), 0.5, 20L, 88L, driver = "ed"),
    sari = study(hubs[["respinow-sari"]]$truth, 1, 45L, 480L),
    are = study(hubs[["respinow-are"]]$truth, 1, 45L, 60L),
    ontario = study(hubs[["ontario-covid"]]$truth, 1, 45L, 250L)
  ),
  months = list(
    measles = study(series$measles, 2, 14L, 30L), ili = study(by_month(series$ili), 1, 70L, 130L),
    rki = study(by_month(series$rki), 0.5, 40L, 25L),
    dengue = study(by_month(series$dengue), 1, 90L, 25L),
    half_year = study(series$measles, 0.5, 8L, 10L, window = 6L),
    ili_half_year = study(by_month(series$ili), 0.5, 30L, 130L, window = 6L)
  )
)

levels <- c(0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975)

# A study's quantiles from the origin at the row `end`.
forecast_from <- function(end, study) {
  longest <- if (study$period == 1) 224L else round(10 * inner$year_length(study$period))
  rows <- seq(max(end - longest + 1L, 1L), end)
  counts <- study$counts[rows, , drop = FALSE]
  counts[rows <= end - study$window, ] <- NA
  plan <- inner$forecast_plan(counts, study$period, study$horizon)
  project <- function(x) inner$join_members(inner$count_members(x, plan), plan)
  projection <- project(counts)
  driver <- study$driver[rows, , drop = FALSE]
  if (study$deaths) {
    delay <- inner$delay_weights(c(mean = 13, sd = 12.7), 1)
    projection <- inner$following_cases(projection, project(driver), delay, plan)
  } else if (!is.null(driver)) {
    projection <- inner$silently(inner$with_signals(projection, list(signal = driver), plan))
  }
  distribution <- c(inner$calibrated_projection(projection, plan), whole = TRUE, most = Inf)
  quantiles <- inner$count_quantiles(distribution, levels)
  reporting <- colSums(!is.na(tail(counts, 2L))) > 0L
  replace(quantiles, !rep(reporting, each = study$horizon), NA)
}

# A study's mean interval `score`, and the `coverage` of its 90% intervals.
score <- function(study) {
  quantiles <- do.call(rbind, lapply(study$ends, forecast_from, study))
  ahead <- seq_len(study$horizon)
  error <- unlist(lapply(study$ends, function(end) study$counts[end + ahead, ])) - quantiles
  error <- error[!is.na(error[, 1L]), ]
  c(
    score = 2 * mean(error * (rep(levels, each = nrow(error)) - (error < 0))),
    coverage = mean(error[, 2L] >= 0 & error[, 8L] <= 0)
  )
}

# The weighted mean of some studies' log scores, in per cent. A study whose 90% intervals cover
# under 89% or over 93% pays a per cent for each point. Small whole numbers may be covered more
# often.
mean_loss <- function(studies) {
  scores <- vapply(studies, score, numeric(2L))
  large <- vapply(studies, function(study) median(study$counts, na.rm = TRUE) >= 10, NA)
  miscovered <- pmax(0.89 - scores["coverage", ], large * (scores["coverage", ] - 0.93), 0)
  100 * weighted.mean(log(scores["score", ]) + miscovered, vapply(studies, `[[`, 1, "weight"))
}

# A constant times the factor `by`. A share moves on the scale of its odds, so that it stays below
# 1.
moved <- function(name, value, by) {
  share <- grepl("_memory$|damping|high_level|by_cases", name) && name != "level_memory"
  signif(if (share) plogis(qlogis(value) + log(by)) else value * by, 3L)
}

environment()
