# Curves fitted to counts, on real waves. The results are in vignette("accuracy") and README.md.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/diffusion-counts.R [forecasts] [sizes] [search]
#   [cost]
library(epispread)
inputs <- source("bench/support/data.R", local = new.env())$value
real <- source("bench/support/waves.R", local = new.env())$value
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0L) parts <- c("forecasts", "sizes", "search", "cost")
fit_one <- function(panel, model, family = "negbin", ...) {
  inputs$quietly(
    if (model == "sird") {
      fit_sird(panel, family = family, ...)
    } else {
      fit_diffusion(panel, model, family = family, ...)
    }
  )[[1L]]
}

# 90% forecasts of 21 days, from some weeks before or after the peak of each of Italy's complete
# waves. A fit has at least 14 days.
covered <- function(wave, weeks, model, kind) {
  origin <- wave$peak + 7 * weeks
  later <- real$panel$cases[
    real$panel$region == wave$panel$region[1L] & real$panel$date %in% (origin + 1:21)
  ]
  if (origin + 21 > max(wave$panel$date) || origin - 13 < min(wave$panel$date)) {
    return(NA)
  }
  family <- if (kind == "least squares") "gaussian" else "negbin"
  fit <- tryCatch(
    fit_one(
      wave$panel[wave$panel$date <= origin, ], model, family,
      autocorrelation = kind == "autocorrelation"
    ),
    epispread_error = function(error) NULL
  )
  if (is.null(fit)) {
    return(NA)
  }
  limits <- matrix(forecast(fit, 21L, c(0.05, 0.95), replicates = 50L)$predicted, 2L)
  mean(limits[1L, ] <= later & later <= limits[2L, ])
}
if ("forecasts" %in% parts) {
  complete <- Filter(function(wave) wave$complete, real$italy)
  kinds <- c("autocorrelation", "counts", "least squares")
  cases <- expand.grid(weeks = c(-3, -1, 1, 4), kind = kinds, stringsAsFactors = FALSE)
  table <- sapply(c("logistic", "richards", "dmp", "sird"), function(model) {
    mapply(function(weeks, kind) {
      mean(vapply(complete, covered, 1, weeks, model, kind), na.rm = TRUE)
    }, cases$weeks, cases$kind)
  })
  print(cbind(cases, round(100 * table)))
}

# The logistic's final size, two weeks after the peak of each region's first wave.
size_covered <- function(wave, autocorrelation) {
  known <- wave$panel[wave$panel$date <= wave$peak + 14, ]
  fit <- fit_one(known, "logistic", autocorrelation = autocorrelation)
  limits <- inputs$quietly(confint(fit, "m"))
  size <- sum(wave$panel$cases, na.rm = TRUE)
  covered <- isTRUE(limits[1L] <= size && size <= limits[2L])
  flagged <- any(c("unidentified", "shape", "waves") %in% names(fit$flags))
  c(covered = covered, flagged = flagged, missed_without_flag = !covered && !flagged)
}
if ("sizes" %in% parts) {
  first <- real$italy[!duplicated(vapply(real$italy, function(wave) wave$panel$region[1L], ""))]
  print(sapply(c(counts = FALSE, autocorrelation = TRUE), function(autocorrelation) {
    rowSums(sapply(first, size_covered, autocorrelation))
  }))
}

# The search against the best of 300 local fits from random starts, each taken to its end.
shortfall <- function(wave, model) {
  fit <- fit_one(wave$panel, model)
  inner <- asNamespace("epispread")
  problem <- inner$fit_problem(fit)
  blocks <- inner$model_blocks(fit$model)
  starts <- matrix(coef(fit), length(coef(fit)), 300L)
  for (block in c(blocks$curve, blocks$parts)) {
    u <- matrix(runif(300L * length(block$rows)), length(block$rows))
    starts[block$rows, ] <- inner$draw_block(block, u, inner$series_scale(problem), problem)
  }
  nobs(fit) / 2 * log(fit$objective / min(inner$local_fits(problem, starts, "refit")$rss))
}
if ("search" %in% parts) {
  set.seed(1L)
  hundred <- head(Filter(function(wave) nrow(wave$panel) >= 12L, c(real$italy, real$dengue)), 100L)
  gaps <- sapply(
    c("logistic", "richards", "dmp", "gbm_rect"),
    function(model) vapply(hundred, shortfall, 1, model)
  )
  cat("Of", length(hundred), "waves, those within 0.01 and 0.5 of the best log-likelihood:\n")
  print(rbind(colSums(gaps < 0.01), colSums(gaps < 0.5)))
}

if ("cost" %in% parts) {
  first <- real$panel[real$panel$date <= "2020-06-15", ]
  seconds <- function(family) {
    system.time(inputs$quietly(compare_diffusion(first, family = family)))[[3L]]
  }
  cat(
    "compare_diffusion(), counts over least squares:",
    median(replicate(3L, seconds("negbin") / seconds("gaussian"))), "\n"
  )
}
