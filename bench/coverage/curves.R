# A wave of 20,000 cases, seen until two weeks after its peak; and a SIRD epidemic with R0 of 2.5.
counts <- source("bench/support/counts.R", local = new.env())$value
daily <- diff(c(0, 20000 * exp(-exp(-(1:71 - 35) / 12))))
path <- simulate_sir(0.25, 0.1, days = 79, population = 30000, infected = 30)
flows <- cbind(diff(c(0, 30000 - path$susceptible)), diff(c(0, path$recovered)) %o% c(0.9, 0.1))
holds <- function(limits, truth) counts$coverage(limits[[1L]], limits[[2L]], truth)
in_turn <- function(noise, means) {
  draw <- noise()
  do.call(rbind, lapply(seq_len(NROW(means)), function(t) draw(as.matrix(means)[t, ])))
}

curve <- function(noise) {
  y <- in_turn(noise, daily)
  panel <- counts$as_panel(y[1:50, , drop = FALSE])
  squares <- fit_diffusion(panel, "gompertz")[[1L]]
  count <- fit_diffusion(panel, "gompertz", family = "negbin")[[1L]]
  lasting <- fit_diffusion(panel, "gompertz", family = "negbin", autocorrelation = TRUE)[[1L]]
  ahead <- function(fit) {
    limits <- matrix(forecast(fit, 21L, c(0.025, 0.975), replicates = 50L)$predicted, 2L)
    counts$coverage(limits[1L, ], limits[2L, ], y[51:71])
  }
  rbind(
    "Final size, least squares, asymptotic" = holds(confint(squares, "m"), 20000),
    "Final size, least squares, profile" = holds(confint(squares, "m", method = "profile"), 20000),
    "Final size, least squares, bootstrap" = holds(
      confint(squares, "m", method = "bootstrap", replicates = 100L), 20000
    ),
    "Final size, counts, profile" = holds(confint(count, "m"), 20000),
    "Final size, with autocorrelation" = holds(confint(lasting, "m"), 20000),
    "Curve's forecast of 21 days, least squares" = ahead(squares),
    "Curve's forecast of 21 days, counts" = ahead(count),
    "Curve's forecast of 21 days, with autocorrelation" = ahead(lasting)
  )
}

compartments <- function(noise) {
  y <- in_turn(noise, flows)
  panel <- counts$as_panel(y[, 1L, drop = FALSE], recovered = y[, 2L], deaths = y[, 3L])
  terms <- function(...) {
    table <- tidy(fit_sird(panel, ...)[[1L]], TRUE, natural = TRUE, method = "asymptotic")
    split(table[c("conf.low", "conf.high")], table$term)
  }
  count <- terms(family = "negbin")
  lasting <- terms(family = "negbin", autocorrelation = TRUE)
  size <- uniroot(function(z) 30000 - 29970 * exp(-2.5 * z / 30000) - z, c(1e3, 3e4))$root
  rbind(
    "SIRD's R0, least squares" = holds(terms()$R0, 2.5),
    "SIRD's R0, counts" = holds(count$R0, 2.5),
    "SIRD's R0, with autocorrelation" = holds(lasting$R0, 2.5),
    "SIRD's final size, counts" = holds(count$final_size, size),
    "SIRD's final size, with autocorrelation" = holds(lasting$final_size, size)
  )
}

function(noise, replications) {
  counts$replicated(replications, function() rbind(curve(noise), compartments(noise)))
}
