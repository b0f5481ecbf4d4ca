# 20 regions take a measure on different days, which cuts `within` by a fifth. The truth is the mean
# of many epidemics without it, less the mean of as many with it. The last two rows are no coverage:
# the mean estimate over the truth, and how often the placebo test keeps a true null hypothesis.
counts <- source("bench/support/counts.R", local = new.env())$value
days <- 60
order <- outer(seq_len(days), c(round(seq(15, 45, length.out = 16)), rep(Inf, 4)), `>=`) + 0
draw <- function(noise, cut, wave = 1) {
  counts$spread(noise, 20, days, 1.1 * wave * (1 - cut * order), population = 1e6, start = 50)
}
as_panel <- function(y, order) counts$as_panel(y, population = 1e6, order = c(order))

function(noise, replications) {
  truth <- mean(replicate(2000, sum(draw(noise, 0)) - sum(draw(noise, 0.2))))
  runs <- replicate(replications, {
    panel <- as_panel(draw(noise, 0.2), order)
    unlist(lapply(c("gaussian", "negbin"), function(family) {
      fit <- fit_spread(
        panel, spread_model(~order, controls = NULL, pooling = "pooled", family = family)
      )
      total <- summary(counterfactual(fit, list(order = 0), paths = 400))
      c(total$conf.low <= truth & truth <= total$conf.high, total$averted / truth)
    }))
  })
  model <- spread_model(~1, controls = ~order, pooling = "pooled", family = "negbin")
  kept <- replicate(replications, {
    panel <- as_panel(draw(noise, 0, wave = 1 + 0.2 * cospi(seq_len(days) / days)), order)
    placebo_test(fit_spread(panel, model), "order", replicates = 19, seed = NULL)$p.value > 0.05
  })
  setNames(c(rowMeans(runs)[c(1, 3, 2, 4)], mean(kept)), c(
    "Cases averted, least squares", "Cases averted, count model",
    "Their mean over the truth, least squares", "Their mean over the truth, count model",
    "Placebo test keeps a true null, under a common wave"
  ))
}
