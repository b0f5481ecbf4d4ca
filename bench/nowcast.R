# nowcast_incidence() on the data as they stood. The results are in vignette("accuracy"), and the
# times in README.md.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/nowcast.R [scores] [peers] [forecasts] [speed]
#
# The last four weeks are scored from each of a hub's rounds, on the hub's seven main levels.
# "peers" and "speed" need baselinenowcast, which gets each region's triangle of 10 delays with its
# defaults.
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0L) parts <- c("scores", "peers", "forecasts", "speed")
if (any(parts != "speed")) targets <- source("bench/support/hubs.R", local = new.env())$value
levels <- c(0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)

run <- function(target, models) {
  scores <- inputs$quietly(backtest(
    target$truth, models, target$origins, 4L,
    quantiles = levels, clean = identity, versions = target$versions
  ))
  scores[paste(scores$region, scores$date) %in% do.call(paste, target$scored), ]
}
interval_score <- function(long) {
  long <- long[long$quantile_level %in% levels, ]
  error <- long$observed - long$predicted
  2 * mean(error * (long$quantile_level - (error < 0)))
}
key <- function(x) paste(x$origin, x$region, x$date)

if ("scores" %in% parts) {
  print(round(t(sapply(targets, function(target) {
    scores <- run(target, list(ours = nowcast_incidence))
    measures <- c("relative_mae", "coverage_50", "coverage_90")
    last <- summary(scores[scores$horizon == 0L, ])
    c(unlist(summary(scores)[measures]), last = unlist(last[measures]))
  })), 3L))
  sari <- targets[["nowcast-sari"]]
  ours <- tidy(run(sari, list(ours = nowcast_incidence)))
  hub <- subset(sari$forecasts, model == "ensemble")
  hub <- transform(hub, predicted = cases, quantile_level = level)
  hub$observed <- ours$observed[match(key(hub), key(ours))]
  hub <- hub[!is.na(hub$observed), ]
  ratio <- interval_score(ours[key(ours) %in% key(hub), ]) / interval_score(hub)
  cat("Interval score on nowcast-sari over the hub's chain ladder:", ratio, "\n")
}

# One region's triangle: the cases that each delay added to the last 40 weeks.
as_triangle <- function(versions, today) {
  dates <- max(versions$date) - 7 * 39:0
  dates <- dates[dates >= min(versions$date)]
  first_delay <- as.double(today - max(dates))
  stood <- sapply(0:9, function(delay) {
    known <- versions[versions$as_of <= versions$date + first_delay + 7 * delay + 3, ]
    counts <- rev(known$cases)[match(dates, rev(known$date))]
    replace(replace(counts, is.na(counts), 0), dates + 7 * delay > max(dates), NA)
  })
  # The weeks before the first version have no delays to show.
  listed <- dates + first_delay + 3 >= min(versions$as_of)
  added <- (stood - cbind(0, stood[, -10L]))[listed, , drop = FALSE]
  added <- added[, seq_len(min(10L, max(nrow(added) %/% 3L, 2L))), drop = FALSE]
  baselinenowcast::as_reporting_triangle(added, "weeks", reference_dates = dates[listed])
}
peer_nowcast <- function(panel, horizon, quantiles, versions) {
  regions <- lapply(split(versions, versions$region), function(own) {
    draws <- tryCatch(
      baselinenowcast::baselinenowcast(as_triangle(own, max(versions$as_of)), draws = 1000L),
      error = function(error) NULL
    )
    dates <- tail(sort(unique(draws$reference_date)), horizon)
    do.call(rbind, lapply(as.list(dates), function(date) {
      predicted <- quantile(draws$pred_count[draws$reference_date == date], quantiles, na.rm = TRUE)
      region <- own$region[1L]
      data.frame(region, date, quantile_level = quantiles, predicted, reported = NA)
    }))
  })
  do.call(rbind, regions)
}

if ("peers" %in% parts) {
  for (name in c("nowcast-sari", "pneumococcus", "us-covid-hosp")) {
    target <- targets[[name]]
    # The peer takes a second for each region, so large targets are scored on some of their
    # rounds.
    rounds <- min(length(target$origins), 160L %/% length(unique(target$truth$region)))
    target$origins <- target$origins[round(seq(length(target$origins), 8, length.out = rounds))]
    long <- tidy(run(target, list(ours = nowcast_incidence, peer = peer_nowcast)))
    by_model <- split(long, long$model)
    both <- intersect(key(by_model$ours), key(by_model$peer))
    scores <- sapply(by_model, function(x) interval_score(x[key(x) %in% both, ]))
    ratio <- scores[["ours"]] / scores[["peer"]]
    cat(name, "over baselinenowcast:", ratio, "on", length(both), "counts\n")
  }
}

if ("forecasts" %in% parts) {
  without <- function(panel, horizon, quantiles) forecast_incidence(panel, horizon, quantiles)
  cat("The forecast's interval score with versions, over that without:\n")
  print(round(sapply(targets[names(targets) != "nowcast-sari"], function(target) {
    scores <- summary(run(target, list(with = forecast_incidence, without = without)))
    scores$wis[1L] / scores$wis[2L]
  }), 3L))
}

if ("speed" %in% parts) {
  set.seed(1L)
  simulated <- function(regions) {
    rows <- expand.grid(delay = 0:5, week = 1:60, region = sprintf("R%04d", seq_len(regions)))
    added <- rnbinom(nrow(rows), 20, mu = 200 * dgeom(rows$delay, 0.5) * exp(sin(rows$week / 8)))
    rows$cases <- c(apply(matrix(added, 6L), 2L, cumsum))
    rows$date <- as.Date("2023-01-01") + 7 * rows$week
    rows$as_of <- rows$date + 7 * rows$delay
    known <- rows[rows$as_of <= max(rows$date), c("region", "date", "as_of", "cases")]
    inputs$quietly(epi_panel(known, as_of = "as_of"))
  }
  seconds <- function(expr) system.time(inputs$quietly(expr))[[3L]]
  ours <- sapply(c(50L, 300L, 3000L), function(regions) {
    panel <- simulated(regions)
    median(replicate(3L, seconds(nowcast_incidence(panel))))
  })
  versions <- panel_spec(simulated(50L))$versions
  by_region <- split(versions, versions$region)
  triangles <- inputs$quietly(lapply(by_region, as_triangle, max(versions$as_of)))
  peer <- seconds(lapply(triangles, baselinenowcast::baselinenowcast))
  cat("Seconds for 50, 300 and 3,000 regions:", ours, "\nbaselinenowcast, 50 regions:", peer, "\n")
}
