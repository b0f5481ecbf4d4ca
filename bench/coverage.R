# How often does each kind of interval hold the truth? The table is in vignette("accuracy").
#
#   Rscript bench/coverage.R [replications] [studies ...]
#
# A study is a file of bench/coverage/. It returns a function of a kind of noise and a number of
# replications, which gives the share of 95% intervals that cover, named by estimator.
library(epispread)
arguments <- commandArgs(trailingOnly = TRUE)
replications <- as.integer(c(arguments, 200L)[1L])
studies <- if (length(arguments) > 1L) arguments[-1L] else sub("[.]R$", "", dir("bench/coverage"))
noises <- source("bench/support/counts.R", local = new.env())$value$noises

coverage <- do.call(rbind, lapply(studies, function(name) {
  study <- source(file.path("bench/coverage", paste0(name, ".R")), local = new.env())$value
  do.call(cbind, lapply(noises, function(noise) {
    set.seed(1L)
    suppressMessages(suppressWarnings(study(noise, replications)))
  }))
}))
print(knitr::kable(round(100 * coverage)))
