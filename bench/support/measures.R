# Measures whose effect is known. Once a week, a region comes under one for two weeks if its last
# week's incidence ("high"), that week's cases over those of the one before ("rising"), or their
# difference ("gaining") passes a quantile between 0.6 and 0.9. Or half of the regions get four
# weeks at "random".

# What a trigger looks at, from the counts of the `last` week and of the week `before`.
signal <- function(trigger, last, before, people) {
  switch(trigger,
    high = last / people,
    rising = (last + 1) / (before + 1),
    gaining = last - before
  )
}

# A matrix of periods by regions in which half of the regions have a spell of four weeks.
random_spells <- function(periods, regions, starts, week) {
  x <- matrix(0, periods, regions)
  for (region in sample(regions, regions %/% 2)) {
    start <- sample(starts, 1L)
    x[start:min(start + 4 * week - 1, periods), region] <- 1
  }
  x
}

# A fake `x` on 98 days or 22 weeks of a real panel, drawn among those with 20 cases a region and
# week. The quantile is that of all these weeks and regions.
with_fake <- function(panel, trigger) {
  dates <- sort(unique(panel$date))
  week <- if (min(diff(dates)) == 1) 7 else 1
  periods <- if (week == 7) 98 else 22
  repeat {
    window <- dates[sample(length(dates) - periods + 1L, 1L) + seq_len(periods) - 1L]
    part <- panel[panel$date %in% window, c("region", "date", "cases", "population")]
    if (week * mean(part$cases, na.rm = TRUE) >= 20) break
  }
  cells <- cbind(match(part$date, window), match(part$region, unique(part$region)))
  counts <- replace(matrix(0, periods, max(cells[, 2L])), cells, pmax(part$cases, 0, na.rm = TRUE))
  starts <- seq(3 * week + 1, periods - week, by = week)
  x <- if (trigger == "random") random_spells(periods, ncol(counts), starts, week) else 0 * counts
  if (trigger != "random") {
    week_to <- function(end) colSums(counts[end + 1 - seq_len(week), , drop = FALSE])
    people <- part$population[!duplicated(part$region)]
    seen_on <- function(t) signal(trigger, week_to(t - 1), week_to(t - 1 - week), people)
    seen <- vapply(starts, seen_on, people)
    passed <- seen > quantile(seen, runif(1L, 0.6, 0.9))
    for (i in seq_along(starts)) {
      spell <- starts[i]:min(starts[i] + 2 * week - 1, periods)
      x[spell, passed[, i] & x[starts[i] - 1, ] == 0] <- 1
    }
  }
  transform(part, x = x[cells])
}

# A simulated epidemic in 21 regions over 147 days, in which `x` multiplies R. Log R is a common
# wave plus an AR(1) of 0.9 with sd 0.08. Of the infections 30% are reported, after 10 days (sd
# 4.5), with a weekday pattern and theta = 30. Triggers see the reports, and their quantile is that
# of each week. The attribute `averted` is the reports that the same shocks would have added without
# the measure.
planted <- function(trigger, multiplier, regions = 21, days = 147) {
  past <- 42
  generation <- lag_distribution(4.7, 2.9, max_lag = 30)$weights
  delay <- prop.table(dgamma(0:39, (10 / 4.5)^2, 10 / 4.5^2))
  weekdays <- c(0.7, 1, 1.1, 1.1, 1.15, 1.1, 0.85)
  people <- round(rlnorm(regions, 14.5, 0.8))
  infections <- matrix(people * rlnorm(regions, -7.5, 0.4), past + days, regions, byrow = TRUE)
  untreated <- infections
  cases <- 0.3 * infections
  starts <- seq(past + 22, past + days - 7, by = 7)
  x <- if (trigger == "random") random_spells(past + days, regions, starts, 7) else 0 * cases
  shock <- rnorm(regions, 0, 0.08)
  phase <- runif(1L, 0, 2 * pi)
  level <- runif(1L, 0.6, 0.9)
  averted <- 0
  for (t in past + seq_len(days)) {
    if (trigger != "random" && t %in% starts) {
      seen <- signal(trigger, colSums(cases[t - 1:7, ]), colSums(cases[t - 8:14, ]), people)
      x[t:min(t + 13, past + days), seen > quantile(seen, level) & x[t - 1, ] == 0] <- 1
    }
    shock <- 0.9 * shock + rnorm(regions, 0, 0.08 * sqrt(1 - 0.9^2))
    number <- exp(0.04 + 0.15 * sin(phase + t / 20) + shock)
    expected <- number * multiplier^x[t, ] * drop(generation %*% infections[t - 1:30, ])
    infections[t, ] <- rpois(regions, expected)
    chance <- infections[t, ] / expected
    untreated[t, ] <- number * drop(generation %*% untreated[t - 1:30, ]) * chance
    reports <- function(infected) 0.3 * weekdays[t %% 7 + 1] * drop(delay %*% infected[t - 0:39, ])
    cases[t, ] <- rnbinom(regions, 30, mu = reports(infections))
    averted <- averted + sum(reports(untreated) - reports(infections))
  }
  kept <- past + seq_len(days)
  structure(averted = averted, data.frame(
    region = sprintf("R%02d", rep(seq_len(regions), each = days)),
    date = as.Date("2021-01-03") + seq_len(days), cases = c(cases[kept, ]), x = c(x[kept, ]),
    population = rep(people, each = days)
  ))
}

list(with_fake = with_fake, planted = planted)
