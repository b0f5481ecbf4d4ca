# Veneto with a variance for each compartment. The peer is given a start near the optimum, while
# fit_sird() runs its whole multi-start. The peer profiles only log N. Its fit takes about a third
# as long as one profile, so the whole job takes (1 / 3 + 5) / (1 / 3 + 1) = 4 times the sample.
inputs <- source("bench/support/data.R", local = new.env())$value

sird_slopes <- function(t, y, rates) {
  infections <- rates[1L] * y[1L] * y[2L] / rates[4L]
  list(c(-infections, infections - (rates[2L] + rates[3L]) * y[2L], rates[2:3] * y[2L]))
}

profile_with_bbmle <- function(panel) {
  removed <- cbind(panel$cum_recovered, panel$cum_deaths)
  observed <- cbind(panel$cum_cases - rowSums(removed), removed)
  n <- nrow(observed)
  misfit <- function(beta, gamma, delta, size, infected) {
    rates <- c(plogis(c(beta, gamma, delta)), exp(size))
    first <- c(exp(infected), removed[1L, ])
    state <- c(rates[4L] - sum(first), first)
    path <- tryCatch(deSolve::ode(state, seq_len(n), sird_slopes, rates), error = function(e) NULL)
    if (NROW(path) < n || anyNA(path)) {
      return(1e10)
    }
    sum(n / 2 * (log(2 * pi * colSums((observed - path[, 3:5])^2) / n) + 1))
  }
  start <- list(beta = -1.6, gamma = -4, delta = -5.5, size = 9.8, infected = 4.5)
  # With optim(), the default, the first steps stray to where the equations cannot be solved.
  fit <- bbmle::mle2(misfit, start, optimizer = "nlminb")
  bbmle::confint(bbmle::profile(fit, which = 4L))
}

list(
  job = "SIRD fit with profile intervals", peer = "`deSolve` with `bbmle`",
  packages = c("deSolve", "bbmle"), target = 100,
  setup = function() {
    panel <- inputs$five_regions()
    panel[panel$region == "VEN", ]
  },
  ours = function(panel) confint(fit_sird(panel, "separate")$VEN),
  theirs = profile_with_bbmle,
  agree = function(ours, theirs) max(abs(ours["log_N", ] - theirs)) < 1e-3, peer_scale = 4
)
