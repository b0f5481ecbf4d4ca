# Model 1 in a sliding window of 28 days. The peer gets a ready design, and fits one region.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Sliding beta with HC3 errors, 3,000 regions by 1,000 days",
  peer = "`lm` and `sandwich::vcovHC` per window",
  packages = "sandwich",
  target = 1000,
  setup = function() {
    panel <- inputs$steady_panel(3000, 1000)
    list(panel = panel, design = augment(fit_spread(panel[panel$region == panel$region[1], ])))
  },
  ours = function(data) roll_spread(data$panel, window = 28, vcov = "HC3"),
  theirs = function(data) {
    vapply(28:nrow(data$design), function(last) {
      sqrt(sandwich::vcovHC(lm(cases ~ within + weekend, data$design[last - 27:0, ]))[2, 2])
    }, numeric(1))
  },
  peer_scale = 3000,
  agree = function(ours, theirs) {
    max(abs(ours$std.error[ours$term == "within"][seq_along(theirs)] / theirs - 1)) < 1e-8
  }
)
