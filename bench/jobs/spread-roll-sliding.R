# Model 1 in a 28-day window. The peer gets a ready design for each region; we start from the panel.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Sliding beta with standard errors, 3,000 regions by 1,000 days",
  peer = "`roll::roll_lm`",
  packages = "roll",
  target = 2,
  setup = function() {
    panel <- inputs$steady_panel(3000, 1000)
    design <- lapply(fit_spread(panel), function(fit) {
      list(x = cbind(fit$model$within, fit$model$weekend), y = fit$model$cases)
    })
    list(panel = panel, design = design)
  },
  ours = function(data) roll_spread(data$panel, window = 28),
  theirs = function(data) lapply(data$design, function(d) roll::roll_lm(d$x, d$y, 28)),
  agree = function(ours, theirs) {
    stacked <- function(part) {
      unlist(lapply(theirs, function(x) t(x[[part]][-(1:27), ])), use.names = FALSE)
    }
    # roll_lm subtracts rows from cross-products, which costs it digits.
    errors <- stacked("std.error")
    max(abs(c(ours$estimate - stacked("coefficients"), ours$std.error - errors)) / errors) < 1e-6
  }
)
