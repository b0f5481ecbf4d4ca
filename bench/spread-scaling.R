# How the spread models grow with the panel and the window.
# Run from the package's root: Rscript bench/spread-scaling.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
source("tools/bench-measure.R")

fixed <- spread_model(between = ~1, pooling = "fixed")
jobs <- list(
  "fit by region" = function(panel) fit_spread(panel, spread_model(between = ~1)),
  "fit, fixed effects" = function(panel) fit_spread(panel, fixed),
  "roll by region" = function(panel) roll_spread(panel, spread_model(between = ~1), 28),
  "roll, fixed effects" = function(panel) roll_spread(panel, fixed, 28)
)
cost <- function(job, panel) unlist(measure(function() job(panel))[c("seconds", "megabytes")])
show <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(signif(table, 3))
}

costs <- lapply(list(c(300, 300), c(3000, 300), c(300, 3000)), function(size) {
  t(vapply(jobs, cost, numeric(2), panel = inputs$steady_panel(size[1], size[2])))
})
show("300 regions by 300 days", costs[[1]])
show("Ten times the regions, as a multiple", costs[[2]] / costs[[1]])
show("Ten times the days, as a multiple", costs[[3]] / costs[[1]])

panel <- inputs$steady_panel(300, 3000)
widths <- c("14" = 14, "140" = 140, "1400" = 1400)
show("Seconds by the window's width", vapply(widths, function(width) {
  cost(function(x) roll_spread(x, window = width, min_obs = 14), panel)[["seconds"]]
}, numeric(1)))

# Each in a process of its own, so that the peak includes R and the panel.
file <- tempfile()
saveRDS(inputs$steady_panel(3000, 1000), file, compress = FALSE)
show("3,000 regions by 1,000 days: the process's peak in MB", vapply(jobs, function(job) {
  callr::r(function(job, file, fixed, peak) {
    library(epispread)
    environment(job) <- environment()
    job(readRDS(file))
    peak()
  }, list(job, file, fixed, resident_peak))
}, numeric(1)))
unlink(file)
