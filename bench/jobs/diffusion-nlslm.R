shared <- source("bench/support/diffusion.R", local = new.env())$value

shared$single_fit("`minpack.lm::nls.lm`", "minpack.lm", function(y, start) {
  t <- seq_along(y)
  minpack.lm::nls.lm(start, fn = function(b) y - shared$curves$dmp(b, t))
})
