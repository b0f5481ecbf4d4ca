# An interval for the final size takes the curve's shape as known. Counts seldom settle how a wave
# will fall, so a count fit is set beside curves that fall slowly, fast, and at a rate of their own.
rival_curves <- c(gompertz = "Gompertz", logistic = "logistic", richards = "Richards")

# A rival is ruled out if its AIC is higher by more than `aic` (Burnham and Anderson 2002). Its
# final size is never flagged if the logarithm differs by less than `share`, and always if it
# differs by more than `most`.
shape_rules <- list(aic = 7, share = 0.05, most = 0.4)

# A flag if a rival that the counts do not rule out ends outside the 95% interval of a count fit's
# final size; otherwise `NULL`. `options` are those of the fit.
shape_flag <- function(fit, options) {
  size <- final_size(fit)
  error <- zero_missing(standard_errors(fit)[["m"]])
  margin <- min(max(stats::qnorm(0.975) * error / size, shape_rules$share), shape_rules$most)
  plain <- utils::modifyList(options, list(autocorrelation = FALSE, rivals = FALSE))
  plain$weekday <- !is.null(fit$weekday)
  rival_size <- function(name) {
    rival <- fit_series(fit$series, as_diffusion_model(name), NULL, NULL, plain)
    if (AIC(rival) < AIC(fit) + shape_rules$aic) final_size(rival) else size
  }
  sizes <- vapply(setdiff(names(rival_curves), fit$model$name), function(name) {
    tryCatch(rival_size(name), epispread_error = function(error) size)
  }, numeric(1L))
  distances <- abs(log(sizes / size))
  if (max(distances) > margin) {
    c(shape = paste(
      "The final size depends on the curve's shape: the counts do not rule out a",
      rival_curves[[names(which.max(distances))]], "curve, which ends",
      if (sizes[[which.max(distances)]] > size) "clearly higher." else "clearly lower."
    ))
  }
}
