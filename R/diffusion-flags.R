# The flags of a diffusion fit that come from its coefficients.
diffusion_flags <- function(fit) {
  model <- fit$model
  ridge <- on_ridge(fit)
  bound <- fit$bound
  if (ridge) bound[length(bound)] <- 0L
  c(
    solver_flags(fit, 1L, bound_labels(model), bound),
    ridge = if (ridge) {
      sprintf(
        "The fit is on the ridge where q tends to 0 and A to infinity: only A q / p = %.4g %s",
        prod(fit$coefficients[c("A", "q")]) / fit$coefficients[["p"]], "is identified, not q or A."
      )
    },
    if (length(model$parts) > 0L) intervention_flags(fit)
  )
}

# Flag shock days that lie on a kink of the objective, and a curve that falls.
intervention_flags <- function(fit) {
  model <- fit$model
  kinks <- model$roles %in% c("a", "b", "tau") & !model$fixed & fit$bound == 0L &
    fit$coefficients %in% fit$series$time
  c(
    kink = if (any(kinks)) {
      sprintf(
        "Exactly on an observed day, so with standard errors from a one-sided derivative: %s.",
        toString(model$terms[kinks])
      )
    },
    falling = if (min(increments(fit$fitted.values)) < -1e-3 * max(fit$series$y)) {
      "The fitted curve falls on some days, because the intervention makes its speed negative."
    }
  )
}

# Whether a Bemmaor fit has run to the limit where A is infinite.
on_ridge <- function(fit) {
  last <- length(fit$coefficients)
  fit$model$terms[last] == "A" && !fit$model$fixed[last] && fit$coefficients[[last]] > 1e5
}

# The coefficients' names; for a q without bounds of its own, the bound is that of p + q.
bound_labels <- function(model) {
  labels <- model$terms
  rates <- which(model$roles %in% c("q", "qc") & !model$given)
  labels[rates] <- paste(labels[rates - 1L], "+", labels[rates])
  labels
}
