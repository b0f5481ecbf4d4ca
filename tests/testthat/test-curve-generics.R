test_that("every kind of curve fit answers every generic, and they agree on its cases", {
  panel <- sird_panel()
  fits <- quietly(list(fit_diffusion(panel, "gompertz")$A, fit_sird(panel)$A))
  for (fit in fits) {
    at <- cumulative_cases(fit, problem_at(fit, fit$series$time))
    expect_equal(at$value, fitted(fit))
    expect_equal(dim(information_rows(fit)), c(nobs(fit), length(coef(fit))))
    far <- cumulative_cases(fit, problem_at(fit, c(earliest_time(fit), 2000)))$value[2]
    expect_equal(final_size(fit), far, tolerance = 1e-6)
    expect_false(any(limit_terms(fit)$unknown))
    # A series simulated almost without noise is the fitted curve, and so gives the fit back.
    calm <- lapply(fit_noise(fit), replace, "dispersion", 1e-12)
    refit <- local_fits(with_seed(1, simulated_problem(fit, calm)), coef(fit))
    expect_same(c(refit$coefficients), coef(fit), tolerance = 1e-4)
  }
})
