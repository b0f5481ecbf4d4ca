# Two threads against one on the multi-start: the paper's 30 fits, whose results must be identical.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/diffusion-threads.R
library(epispread)

inputs <- source("bench/support/data.R", local = new.env())$value
shared <- source("bench/support/diffusion.R", local = new.env())$value
panel <- inputs$five_regions()

run <- function(threads) {
  options(epispread.threads = threads, cli.progress_show_after = Inf)
  time <- system.time(fits <- lapply(names(shared$curves), fit_diffusion, x = panel))
  list(fits = fits, seconds = time[["elapsed"]])
}

threads <- rep(1:2, 5L)
runs <- lapply(threads, run)
seconds <- tapply(vapply(runs, `[[`, 1, "seconds"), threads, min)
print(data.frame(
  one_thread = seconds[[1L]], two_threads = seconds[[2L]], ratio = seconds[[1L]] / seconds[[2L]],
  identical = identical(runs[[1L]]$fits, runs[[2L]]$fits)
))
