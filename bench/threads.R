# One thread's time over that of two, for whole R calls whose results must be identical. Each is
# timed on the machine as it is, and again while another process keeps one core busy.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/threads.R [pairs of timings] [regex of jobs]
library(epispread)
options(cli.progress_show_after = Inf)
arguments <- commandArgs(trailingOnly = TRUE)
pairs <- if (length(arguments) > 0L) as.integer(arguments[1L]) else 21L
chosen <- if (length(arguments) > 1L) arguments[2L] else ""

inputs <- source("bench/support/data.R", local = new.env())$value
curves <- names(source("bench/support/diffusion.R", local = new.env())$value$curves)
influenza <- source("bench/jobs/count-power-law.R", local = new.env())$value
districts <- suppressWarnings(suppressMessages(influenza$setup()))
five <- inputs$five_regions()
panel <- inputs$steady_panel(300, 3000)
small <- simulate_panel(regions = 20, seed = 1)
roll <- function(..., criterion = NULL) {
  roll_spread(panel, spread_model(between = ~1, ...), 28, criterion = criterion)
}
small_model <- spread_model(pooling = "fixed", family = "negbin")
jobs <- list(
  "Multi-start: the paper's 30 fits" = function() lapply(curves, fit_diffusion, x = five),
  "Rolling with fixed effects" = function() roll(pooling = "fixed"),
  "Rolling with selection" = function() roll(controls = ~ weekend + week, criterion = "AIC"),
  "Rolling by region" = function() roll(),
  "Count model of fluBYBW" = function() coef(influenza$ours(districts)),
  "Count model of 20 simulated regions, ten times" = function() {
    replicate(10L, coef(fit_spread(small, small_model)))
  }
)
jobs <- jobs[grepl(chosen, names(jobs))]

# The median and quartiles of a job's ratio. A shared machine's speed drifts, so one thread and two
# are timed in turns.
gain <- function(job) {
  run <- function(threads) rlang::with_options(job(), epispread.threads = threads)
  stopifnot(identical(run(1L), run(2L)))
  seconds <- function(threads) system.time(run(threads))[["elapsed"]]
  stats::quantile(replicate(pairs, seconds(1L) / seconds(2L)), c(0.5, 0.25, 0.75))
}

# Print the gain of each job under a `title`.
print_gains <- function(title) {
  cat(title, "\n")
  print(round(t(vapply(jobs, gain, numeric(3L))), 2L))
}

# Evaluate `expr` while a process of our own keeps one core busy, and then end that process.
with_busy_core <- function(expr) {
  process <- callr::r_bg(function() repeat NULL, supervise = TRUE)
  on.exit(tools::pskill(process$get_pid()))
  expr
}

print_gains("Without the busy process")
with_busy_core(print_gains("With one core busy"))
