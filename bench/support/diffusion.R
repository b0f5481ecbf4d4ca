# What the diffusion jobs share: the curves of Furlan and Mortarino (2021), written as an R user
# would write them for a general solver.
inputs <- source("bench/support/data.R", local = new.env())$value

bass <- function(u, p, q, power = 1) {
  e <- exp(-(p + q) * u)
  if (power == 1) (1 - e) / (1 + q / p * e) else (1 - e) / (1 + q / p * e)^power
}
shock <- function(b, t) t + b[4L] * pmax(0, pmin(t, b[6L]) - b[5L])
potential <- function(b, t, u) b[1L] * sqrt(bass(t, b[2L], b[3L])) * bass(u, b[4L], b[5L])
season <- function(b, t) {
  angle <- 2 * pi * t / b[6L]
  t + b[6L] / (2 * pi) * (b[7L] * sin(angle) + b[8L] * (1 - cos(angle)))
}

# The dynamic potential curve for Veneto, from a round guess.
single_fit <- function(peer, package, fit_with_peer) {
  start <- c(m = 20000, pc = 0.001, qc = 0.2, p = 0.005, q = 0.05)
  list(
    job = "One diffusion fit from a given start", peer = peer, packages = package,
    target = 5, setup = function() split(inputs$five_regions(), ~region)$VEN$cum_cases,
    ours = function(y) fit_diffusion(y, "dmp", start = start),
    theirs = function(y) fit_with_peer(y, start),
    agree = function(ours, theirs) abs(deviance(ours) / deviance(theirs) - 1) < 1e-6, peer_scale = 1
  )
}

list(
  single_fit = single_fit,
  # Each takes the coefficients, the times and the cumulated standardised tests.
  curves = list(
    logistic = function(b, t, x) b[1L] / (1 + exp(-(t - b[2L]) / b[3L])),
    gbm_rect = function(b, t, x) b[1L] * bass(shock(b, t), b[2L], b[3L]),
    bemmaor_rect = function(b, t, x) b[1L] * bass(shock(b, t), b[2L], b[3L], b[7L]),
    dmp = function(b, t, x) potential(b, t, t),
    dmp_seasonal = function(b, t, x) potential(b, t, season(b, t)),
    dmp_tests = function(b, t, x) potential(b, t, t + b[6L] * x)
  )
)
