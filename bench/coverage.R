# How often does each kind of interval hold the truth? The table is in vignette("accuracy").
#
#   Rscript bench/coverage.R [replications] [studies ...]
#
# A study is a file of bench/coverage/. It returns a function of a kind of noise and a number of
# replications, which gives a matrix with a row for each estimator: the share of its 95% intervals
# that cover, and their median width. reproduction.R sets the smooth R beside its peers, and
# count-shocks.R times the count model with autocorrelation.
library(epispread)
arguments <- commandArgs(trailingOnly = TRUE)
replications <- as.integer(c(arguments, 400L)[1L])
studies <- if (length(arguments) > 1L) arguments[-1L] else sub("[.]R$", "", dir("bench/coverage"))
noises <- source("bench/support/counts.R", local = new.env())$value$noises

by_study <- lapply(studies, function(name) {
  study <- source(file.path("bench/coverage", paste0(name, ".R")), local = new.env())$value
  lapply(noises, function(noise) {
    set.seed(1L)
    suppressMessages(suppressWarnings(study(noise, replications)))
  })
})
table_of <- function(measure) {
  do.call(rbind, lapply(by_study, function(results) sapply(results, function(x) x[, measure])))
}
print(knitr::kable(round(100 * table_of("covered"), 1L), caption = "Coverage in per cent"))
print(knitr::kable(signif(table_of("width"), 3L), digits = 6L, caption = "Width"))
