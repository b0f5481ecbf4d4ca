# 20 regions take a measure on different days, which cuts `within` by a fifth. The truth is what the
# same epidemic, with the same shocks, adds without it. The other rows are no coverage: they are the
# mean estimate over the truth, and how often the placebo test keeps a true null hypothesis.
counts <- source("bench/support/counts.R", local = new.env())$value
days <- 60
order <- outer(seq_len(days), c(round(seq(15, 45, length.out = 16)), rep(Inf, 4)), `>=`) + 0
draw <- function(noise, cut, wave = 1) {
  counts$spread(noise, 20, days, 1.1 * wave * (1 - cut * order), population = 1e6, start = 50)
}
as_panel <- function(y, order) counts$as_panel(y, population = 1e6, order = c(order))

# The counts `y` of an epidemic with the measure, and the cases that it `averted`. Without the
# measure a day has the same shock, and the cases that its higher mean adds or its lower one
# removes.
with_and_without <- function(noise) {
  shocks <- noise()
  y <- without <- matrix(50, days, 20)
  for (t in 4:days) {
    expected <- function(counts, cut) {
      susceptible <- 1 - colSums(counts[seq_len(t - 3), , drop = FALSE]) / 1e6
      5 + 1.1 * (1 - cut * order[t - 3, ]) * susceptible * counts[t - 3, ]
    }
    shock <- shocks(rep(1e7, 20)) / 1e7
    means <- cbind(expected(y, 0.2), expected(without, 0))
    y[t, ] <- rpois(20, shock * means[, 1])
    without[t, ] <- rbinom(20, y[t, ], pmin(means[, 2] / means[, 1], 1)) +
      rpois(20, shock * pmax(means[, 2] - means[, 1], 0))
  }
  list(y = y, averted = sum(without - y))
}

order_model <- function(...) spread_model(~order, controls = NULL, pooling = "pooled", ...)
models <- list(
  "least squares" = order_model(), "count model" = order_model(family = "negbin"),
  "with autocorrelation" = order_model(family = "negbin", autocorrelation = TRUE)
)

averted <- function(noise) {
  epidemic <- with_and_without(noise)
  panel <- as_panel(epidemic$y, order)
  totals <- lapply(models, function(model) {
    summary(counterfactual(fit_spread(panel, model), list(order = 0), paths = 400))
  })
  intervals <- t(sapply(totals, function(total) {
    counts$coverage(total$conf.low, total$conf.high, epidemic$averted)
  }))
  ratios <- cbind(sapply(totals, `[[`, "averted") / epidemic$averted, NA)
  rownames(intervals) <- paste("Cases averted,", names(models))
  rownames(ratios) <- paste("Their mean over the truth,", names(models))
  rbind(intervals, ratios)
}

function(noise, replications) {
  model <- spread_model(~1, controls = ~order, pooling = "pooled", family = "negbin")
  intervals <- counts$replicated(replications, function() averted(noise))
  kept <- replicate(replications, {
    panel <- as_panel(draw(noise, 0, wave = 1 + 0.2 * cospi(seq_len(days) / days)), order)
    placebo_test(fit_spread(panel, model), "order", replicates = 19, seed = NULL)$p.value > 0.05
  })
  rbind(intervals, "Placebo test keeps a true null, under a common wave" = c(mean(kept), NA))
}
