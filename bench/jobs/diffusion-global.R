# The peer runs 12 of its 600 random starts for each fit.
inputs <- source("bench/support/data.R", local = new.env())$value
shared <- source("bench/support/diffusion.R", local = new.env())$value
best <- read.csv("tests/testthat/reference/diffusion-fits.csv")
sampled <- 12L

random_start <- function(curve, y) {
  n <- length(y)
  pair <- function() c(10^runif(1L, -5, -1), runif(1L, 0.01, 0.4))
  shock <- function() c(runif(1L, -0.9, 2), sort(runif(2L, 0, n)))
  c(y[n] * runif(1L, 1, 2), switch(curve,
    logistic = c(runif(1L, 1, n), runif(1L, 2, 20)),
    gbm_rect = c(pair(), shock()),
    bemmaor_rect = c(pair(), shock(), 10^runif(1L, -0.5, 1.5)),
    dmp = c(pair(), pair()),
    dmp_seasonal = c(pair(), pair(), runif(1L, 6, 8), runif(2L, -0.3, 0.3)),
    dmp_tests = c(pair(), pair(), runif(1L, 0, 1))
  ))
}

best_of_starts <- function(region, curve, panel) {
  rows <- panel[panel$region == region, ]
  y <- rows$cum_cases
  t <- seq_along(y)
  tests <- c(rows$cum_tests[1L], rows$tests[-1L])
  x <- cumsum((tests - mean(tests[-1L])) / sd(tests[-1L]))
  model <- shared$curves[[curve]]
  misfit <- function(b) {
    r <- y - model(b, t, x)
    if (all(is.finite(r))) r else rep(1e10, length(y))
  }
  control <- minpack.lm::nls.lm.control(maxiter = 500L, maxfev = 5000L)
  min(replicate(sampled, suppressWarnings(
    minpack.lm::nls.lm(random_start(curve, y), fn = misfit, control = control)$deviance
  )))
}

list(
  job = "The paper's 30 fits to the best known optimum",
  peer = "`nls.lm` from 600 random starts each", packages = "minpack.lm", target = 200,
  setup = inputs$five_regions,
  ours = function(panel) {
    fits <- sapply(unique(best$model), fit_diffusion, x = panel, simplify = FALSE)
    mapply(function(region, curve) deviance(fits[[curve]][[region]]), best$region, best$model)
  },
  theirs = function(panel) {
    set.seed(1L)
    mapply(best_of_starts, best$region, best$model, MoreArgs = list(panel = panel))
  },
  # A sample of the starts reaches the optimum in only some fits, and there the two must agree.
  agree = function(ours, theirs) {
    all(ours <= 1.002 * best$rss_best_known) && median(theirs / ours) < 1.002
  },
  peer_scale = 600 / sampled
)
