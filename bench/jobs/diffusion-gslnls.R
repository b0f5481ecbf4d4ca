shared <- source("bench/support/diffusion.R", local = new.env())$value

shared$single_fit("`gslnls::gsl_nls`", "gslnls", function(y, start) {
  t <- seq_along(y)
  gslnls::gsl_nls(function(b) shared$curves$dmp(b, t), y = y, start = start)
})
