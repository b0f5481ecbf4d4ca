# How often is a wave flagged as not having peaked? The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/diffusion-flags.R
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
set.seed(1L)

flagged <- function(fit) "unidentified" %in% names(fit$flags)

# Counts of any dispersion. Some have a weekday pattern, and some one day reported a day late.
simulated <- function(mean) {
  n <- length(mean)
  pattern <- if (runif(1L) < 0.3) rep_len(c(1.3, 1.2, 1.1, 1, 1, 0.8, 0.6), n) else 1
  y <- rnbinom(n, mu = mean * pattern, size = sample(c(3, 10, 30, 1e4), 1L))
  late <- sample(n, 1L)
  if (runif(1L) < 0.3) y[late + 0:1] <- c(0, sum(y[late + 0:1]))
  fit <- tryCatch(
    inputs$quietly(fit_diffusion(cumsum(y[seq_len(n)]), "logistic")),
    error = identity
  )
  if (inherits(fit, "error")) NA else flagged(fit)
}
growing <- function(n) 10^runif(1L, 0.5, 2) * exp(runif(1L, 0.6, 4) * seq_len(n) / n)
finished <- function(n) 10^runif(1L, 2.3, 5) * diff(pgamma(0:n / n * runif(1L, 11, 16), 6))
share <- function(shape, n) mean(replicate(400L, simulated(shape(n))), na.rm = TRUE)
lengths <- c(12L, 20L, 40L, 80L)
table <- rbind(
  growing = sapply(lengths, share, shape = growing),
  finished = sapply(lengths, share, shape = finished)
)
print(structure(round(100 * table, 1L), dimnames = list(rownames(table), lengths)))

panel <- inputs$quietly(read_panel(inputs$data_file("dpc", "regions-2020-07-17.csv")))
ends <- c("2020-03-10", "2020-03-14", "2020-03-16", "2020-05-03", "2020-06-01")
print(sapply(ends, function(end) {
  fits <- inputs$quietly(fit_diffusion(panel[panel$date <= end, ], "logistic"))
  paste(sum(vapply(fits, flagged, TRUE)), "of", length(fits))
}))
