# What each constant of R/fits-constants.R is worth: the change in the mean interval score of each
# study, in per cent, when it alone is lowered and raised. A negative figure is a gain.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/fits-tuning.R [trend] [nowcast] [constant ...]
#
# The trend is scored on simulated counts, against their true growth. The nowcast is scored on the
# hubs' versions and on simulated line lists, against the final counts.
library(epispread)
inner <- asNamespace("epispread")
inputs <- source("bench/support/data.R", local = new.env())$value
counts <- source("bench/support/counts.R", local = new.env())$value
arguments <- commandArgs(trailingOnly = TRUE)
methods <- c("trend", "nowcast")
if (any(methods %in% arguments)) methods <- intersect(methods, arguments)
wanted <- setdiff(arguments, methods)
levels <- c(0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)

# The mean interval score of a matrix of `quantiles`, with a column for each level.
interval_score <- function(truth, quantiles) {
  error <- c(truth) - quantiles
  2 * mean(error * (levels[col(error)] - (error < 0)), na.rm = TRUE)
}

# A study is a function that gives its score under the present constants. This one has 12 regions
# around so many cases a day, which are `reported` in some way, and summed over each `period`.
trend_study <- function(size, noise, period = 1L, reported = identity) {
  weights <- c(0, lag_distribution(4.7, 2.9, max_lag = 30)$weights)
  days <- seq_len(140L * min(period, 3L))
  panels <- replicate(6L, simplify = FALSE, {
    phases <- runif(1L, 0, 2) + runif(12L, 0, 0.3)
    log_level <- function(day) log(size) + sinpi(outer(day / (40 * sqrt(period)), phases, `+`))
    earlier <- Reduce(`+`, Map(function(w, lag) w * log_level(days - lag), weights, 0:30))
    y <- reported(t(apply(exp(log_level(days)), 1L, counts$noises[[noise]]())))
    middle <- days %% period == (period + 1L) %/% 2L %% period
    growth <- (log_level(days) - earlier) / inner$mean_days(weights)
    list(y = rowsum(y, (days - 1L) %/% period), growth = growth[middle, ])
  })
  dates <- as.Date("2021-10-04") + seq(0L, max(days) - 1L, period)
  function() {
    mean(vapply(panels, function(panel) {
      trend <- inner$smooth_trends(panel$y, dates, period, weights)
      errors <- outer(sqrt(c(trend$growth_variance)), qnorm(levels))
      interval_score(panel$growth, c(trend$growth) + errors)
    }, 1))
  }
}

# Reports with a weekday pattern and a dip at the turn of the year, of which some are held back.
with_habits <- function(y) {
  y <- round(y * c(1.3, 1.2, 1.1, 1, 1, 0.8, 0.6) * ifelse(row(y) %in% 82:91, 0.6, 1))
  apply(y, 2L, function(own) {
    gaps <- unlist(lapply(sample(10:120, 3L), function(day) day + 0:rgeom(1L, 0.2)))
    days <- setdiff(seq_along(own), gaps)
    replace(0 * own, days, diff(c(0, cumsum(own)[days])))
  })
}

# A study of the last periods of some `panels` with versions, against the counts of the `truth`.
nowcast_study <- function(panels, truth) {
  rounds <- lapply(panels, function(panel) {
    index <- inner$panel_index(panel)
    known <- truth$cases[match(paste(panel$region, panel$date), paste(truth$region, truth$date))]
    final <- inner$panel_matrix(panel, index, max(panel$date), 4L, known)
    versions <- inputs$quietly(inner$panel_versions(panel, NULL, "cases"))
    list(panel = panel, index = index, versions = versions, final = final)
  })
  function() {
    scores <- vapply(rounds, function(one) {
      late <- inputs$quietly(inner$late_reports(one$panel, one$index, one$versions, "cases"))
      interval_score(one$final, inner$late_quantiles(late, levels, tail(seq_along(late$dates), 4L)))
    }, 1)
    mean(scores, na.rm = TRUE)
  }
}

hub_study <- function(target) {
  origins <- target$origins[round(seq(4L, length(target$origins), length.out = 20L))]
  panels <- lapply(as.list(origins), function(origin) {
    known <- target$versions[target$versions$as_of <= origin, c("region", "date", "as_of", "cases")]
    inputs$quietly(epi_panel(known, as_of = "as_of", repeats = "last"))
  })
  nowcast_study(panels, target$truth)
}

# Six regions of about `size` cases a day. Delays differ by region, and Sundays have no reports.
line_list_study <- function(size) {
  means <- outer(exp(sin(1:150 / 15)), rep(size, 6L))
  truth <- counts$as_panel(array(rnbinom(length(means), 10, mu = means), dim(means)))
  cases <- truth[rep(seq_len(nrow(truth)), truth$cases), c("region", "date")]
  cases$as_of <- cases$date + rnbinom(nrow(cases), 4, mu = 2 + as.integer(factor(cases$region)) / 2)
  cases$as_of <- cases$as_of + (as.POSIXlt(cases$as_of)$wday == 0L)
  panels <- lapply(as.list(min(truth$date) + seq(15L, 145L, 10L)), function(today) {
    known <- cases[cases$as_of <= today, ]
    inputs$quietly(epi_panel(known, as_of = "as_of", cases = NULL, until = today))
  })
  nowcast_study(panels, truth)
}

studies_of <- list(
  trend = function() {
    list(
      poisson = trend_study(200, "Poisson"), lasting = trend_study(200, "Autocorrelated"),
      small = trend_study(3, "Overdispersed"), weekly = trend_study(50, "Autocorrelated", 7L),
      habits = trend_study(100, "Overdispersed", reported = with_habits)
    )
  },
  nowcast = function() {
    targets <- source("bench/support/hubs.R", local = new.env())$value
    hubs <- targets[c("nowcast-sari", "pneumococcus", "us-covid-hosp", "ontario-covid")]
    c(lapply(hubs, hub_study), few = line_list_study(1), many = line_list_study(60))
  }
)

# A constant times a `factor`. A share moves by its odds, and a whole number stays whole.
moved <- function(name, value, factor) {
  if (is.integer(value)) {
    return(as.integer(round(value * factor)))
  }
  share <- grepl("_memory$|_filled$|persistence|correlation|^shock_share|^unseen", name)
  if (share) plogis(qlogis(value) + log(factor)) else value * factor
}

for (method in methods) {
  set.seed(1L)
  studies <- studies_of[[method]]()
  list_name <- paste0(method, "_tuning")
  chosen <- inner[[list_name]]
  scores <- function(constants) {
    utils::assignInNamespace(list_name, constants, "epispread")
    vapply(studies, function(study) study(), 1)
  }
  base <- scores(chosen)
  for (name in if (length(wanted) > 0L) intersect(wanted, names(chosen)) else names(chosen)) {
    factors <- c(2 / 3, 3 / 2)
    changes <- sapply(factors, function(factor) {
      100 * (scores(replace(chosen, name, list(moved(name, chosen[[name]], factor)))) / base - 1)
    })
    table <- data.frame(constant = name, factor = round(factors, 2L), round(t(changes), 1L))
    print(table, row.names = FALSE)
  }
}
