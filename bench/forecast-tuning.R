# What each constant of R/forecast-constants.R is worth: the change in the mean interval score of
# the design series, in per cent, when it alone is lowered and raised. A negative figure is a gain.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/forecast-tuning.R [constant ...]
#
# After a change to one, run bench/forecast-prior.R.
library(epispread)
design <- source("bench/support/forecasts.R", local = new.env())$value
chosen <- design$inner$tuning
losses <- function(constants) {
  utils::assignInNamespace("tuning", constants, "epispread")
  vapply(design$studies, design$mean_loss, 1)
}

base <- losses(chosen)
names <- commandArgs(trailingOnly = TRUE)
for (name in if (length(names) > 0L) names else names(chosen)) {
  values <- design$moved(name, chosen[[name]], c(2 / 3, 3 / 2))
  changes <- sapply(values, function(value) losses(replace(chosen, name, value)) - base)
  print(data.frame(constant = name, value = values, round(t(changes), 1L)), row.names = FALSE)
}
