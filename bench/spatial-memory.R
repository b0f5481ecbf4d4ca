# Time and peak memory of the largest spatial fits, each in an R process of its own (Linux).
#
#   Rscript bench/spatial-memory.R           the cases with nearest-neighbour weights
#   Rscript bench/spatial-memory.R dense     also 3,000 regions with inverse-distance weights
#
# The provinces are read from EPISPREAD_TEST_DATA. The 3,000 regions are simulated.

provinces <- function() {
  inputs <- source("bench/support/data.R", local = new.env())$value
  files <- inputs$daily_files("province")
  panel <- inputs$quietly(epispread::clean_panel(epispread::read_panel(files)))
  list(
    formula = log1p(cases) ~ lag(log1p(cases), 7) + weekend, data = panel,
    weights = epispread::spatial_weights(panel)
  )
}

# rho = 0.3, lambda = 0.4 and phi = 1.
simulated <- function(method, n = 3000, days = 100) {
  set.seed(1)
  places <- data.frame(region = paste0("R", seq_len(n)), x = runif(n), y = runif(n))
  weights <- epispread::spatial_weights(places, method = method)
  links <- epispread::tidy(weights)
  w <- Matrix::sparseMatrix(
    match(links$to, places$region), match(links$from, places$region),
    x = links$weight, dims = c(n, n)
  )
  unfilter <- function(a, z) Reduce(function(total, i) z + a * as.matrix(w %*% total), 1:20, z)
  x <- matrix(rnorm(n * days), n)
  y <- unfilter(0.3, 1 + 2 * x + rnorm(n) + unfilter(0.4, matrix(rnorm(n * days), n)))
  data <- data.frame(region = places$region, date = c(col(x)), x = c(x), y = c(y))
  list(formula = y ~ x, data = data, weights = weights)
}

# The peak is that of the whole process: building the data, the fit and its impacts.
measure <- function(build, arguments, effects) {
  case <- do.call(build, arguments)
  time <- system.time(
    fit <- epispread::fit_spatial(case$formula, case$data, case$weights,
      effects = effects, lag = TRUE
    )
  )
  epispread::spatial_impacts(fit)
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  data.frame(
    effects = effects, nobs = nobs(fit), rho = coef(fit)[["rho"]], lambda = coef(fit)[["lambda"]],
    cpu_seconds = time[["user.self"]], peak_mb = as.numeric(gsub("\\D", "", peak)) / 1024
  )
}

cases <- list(
  "107 provinces, 1,781 days" = list(provinces, list(), limit = 1024),
  "3,000 regions, 100 days" = list(simulated, list("nearest"), limit = 4096),
  "The same, dense weights" = list(simulated, list("distance"), limit = 4096)
)
if (!"dense" %in% commandArgs(TRUE)) cases <- cases[1:2]

rows <- lapply(names(cases), function(name) {
  case <- cases[[name]]
  results <- lapply(c("random", "fixed"), function(effects) {
    callr::r(measure, list(case[[1]], case[[2]], effects))
  })
  cbind(case = name, do.call(rbind, results), limit_mb = case$limit)
})
table <- do.call(rbind, rows)
cat("BLAS:", extSoftVersion()[["BLAS"]], "\n")
print(table, digits = 3, row.names = FALSE)
stopifnot(table$peak_mb < table$limit_mb)
