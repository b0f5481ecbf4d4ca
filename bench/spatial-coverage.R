# On simulated panels: how often 95% intervals cover the truth, and how often the LM tests reject a
# true null hypothesis at 5%.
#
#   Rscript bench/spatial-coverage.R
library(epispread)
set.seed(1)
n <- 50
days <- 20
replications <- 500
places <- data.frame(region = sprintf("R%02d", seq_len(n)), x = runif(n), y = runif(n))
weights <- spatial_weights(places)
w <- as.matrix(weights)

draw <- function(rho, lambda, phi) {
  x <- 3 + rnorm(n) + matrix(rnorm(n * days), n)
  error <- sqrt(phi) * rnorm(n) + solve(diag(n) - lambda * w, matrix(rnorm(n * days), n))
  y <- solve(diag(n) - rho * w, 1 + x + error)
  data.frame(region = places$region, date = c(col(x)), x = c(x), y = c(y))
}

truth <- c("(Intercept)" = 1, x = 1, rho = 0.4, lambda = 0.3, phi = 1)
total <- truth[["x"]] / (1 - truth[["rho"]])
covers <- function(bounds) {
  bounds <- bounds[match(names(truth), rownames(bounds)), ]
  truth > bounds[, 1] & truth < bounds[, 2]
}

coverage <- replicate(replications, {
  data <- draw(truth[["rho"]], truth[["lambda"]], truth[["phi"]])
  random <- fit_spatial(y ~ x, data, weights, lag = TRUE)
  fixed <- fit_spatial(y ~ x, data, weights, effects = "fixed", lag = TRUE)
  impact <- function(fit) with(spatial_impacts(fit)[3, ], conf.low < total & total < conf.high)
  rbind(
    random = c(covers(confint(random)), total_impact = impact(random)),
    "random, type = \"splm\"" = c(covers(confint(random, type = "splm")), NA),
    fixed = c(covers(confint(fixed)), impact(fixed))
  )
})
print(rowMeans(coverage, dims = 2))

nulls <- list(
  joint = c(0, 0), joint_two_sided = c(0, 0), random = c(0, 0), error = c(0, 0),
  random_given_error = c(0.5, 0), error_given_random = c(0, 1)
)
print(vapply(names(nulls), function(test) {
  mean(replicate(replications, {
    spatial_test(y ~ x, draw(0, nulls[[test]][1], nulls[[test]][2]), weights, test = test)$p.value
  }) < 0.05)
}, numeric(1)))
