# One thread's time over that of two, for whole R calls whose results must be identical.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/threads.R
library(epispread)
options(cli.progress_show_after = Inf)

inputs <- source("bench/support/data.R", local = new.env())$value
curves <- names(source("bench/support/diffusion.R", local = new.env())$value$curves)
five <- inputs$five_regions()
panel <- inputs$steady_panel(300, 3000)
roll <- function(..., criterion = NULL) {
  roll_spread(panel, spread_model(between = ~1, ...), 28, criterion = criterion)
}
jobs <- list(
  "Multi-start: the paper's 30 fits" = function() lapply(curves, fit_diffusion, x = five),
  "Rolling with fixed effects" = function() roll(pooling = "fixed"),
  "Rolling with selection" = function() roll(controls = ~ weekend + week, criterion = "AIC"),
  "Rolling by region" = function() roll()
)

# A shared machine's speed drifts, so the two are timed in turns.
ratios <- vapply(jobs, function(job) {
  run <- function(threads) rlang::with_options(job(), epispread.threads = threads)
  stopifnot(identical(run(1L), run(2L)))
  seconds <- function(threads) system.time(run(threads))[["elapsed"]]
  stats::quantile(replicate(21L, seconds(1L) / seconds(2L)), c(0.5, 0.25, 0.75))
}, numeric(3L))
print(round(t(ratios), 2L))
