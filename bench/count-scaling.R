# The count model with a power law and random effects, on simulated regions in a ring with ten
# neighbours each: its time, the process's peak memory, and how soon it heeds Ctrl-C.
#
#   Rscript bench/count-scaling.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
source("tools/bench-measure.R")

fit_ring <- function(file, peak) {
  library(epispread)
  panel <- readRDS(file)
  regions <- unique(panel$region)
  ring <- expand.grid(step = c(-5:-1, 1:5), at = seq_along(regions))
  pairs <- data.frame(
    from = regions[ring$at], to = regions[(ring$at + ring$step - 1) %% length(regions) + 1],
    order = abs(ring$step)
  )
  model <- spread_model(
    between = ~ decay(order), baseline = ~ season(1), pairs = pairs, pooling = "pooled",
    family = "negbin", random = c("baseline", "between")
  )
  cat("started\n")
  tryCatch(
    c(seconds = system.time(fit_spread(panel, model))[["elapsed"]], megabytes = peak()),
    interrupt = function(signal) Sys.time()
  )
}

file <- tempfile()
for (regions in c(300, 3000)) {
  saveRDS(inputs$steady_panel(regions, 1000), file, compress = FALSE)
  cost <- callr::r(fit_ring, list(file, resident_peak))
  print(round(c(regions = regions, cost), 1))
}
process <- callr::r_bg(fit_ring, list(file, resident_peak))
invisible(process$poll_io(60000))
Sys.sleep(cost[["seconds"]] / 2)
sent <- Sys.time()
invisible(process$interrupt())
process$wait()
print(process$get_result() - sent)
unlink(file)
