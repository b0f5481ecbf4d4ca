# What autocorrelation costs in the count model: the time of a fit with it, over that without. The
# result is in README.md.
#
#   Rscript bench/count-shocks.R
library(epispread)
counts <- source("bench/support/counts.R", local = new.env())$value
set.seed(1L)
options <- list(
  "by region" = list(), pooled = list(pooling = "pooled"), fixed = list(pooling = "fixed"),
  random = list(pooling = "pooled", between = ~1, random = "baseline")
)
sizes <- list("20 regions by 120 days" = c(20, 120), "300 by 600" = c(300, 600))
print(sapply(sizes, function(size) {
  y <- counts$spread(counts$noises$Autocorrelated, size[1L], size[2L], 0.9, population = 1e7)
  panel <- epi_panel(counts$as_panel(y, population = 1e7))
  seconds <- function(option, autocorrelation) {
    model <- do.call(spread_model, c(option, family = "negbin", autocorrelation = autocorrelation))
    system.time(for (i in seq_len(ceiling(5e4 / nrow(panel)))) fit_spread(panel, model))[[3L]]
  }
  sapply(options, function(option) {
    round(median(replicate(5L, seconds(option, TRUE) / seconds(option, FALSE))), 1L)
  })
}))
