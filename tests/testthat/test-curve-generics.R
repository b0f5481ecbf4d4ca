test_that("every kind of curve fit answers every generic, and they agree on its cases", {
  panel <- sird_panel()
  fits <- quietly(list(fit_diffusion(panel, "gompertz")$A, fit_sird(panel)$A))
  for (fit in fits) {
    at <- cumulative_cases(fit, problem_at(fit, fit$series$time))
    expect_equal(at$value, fitted(fit))
    expect_equal(dim(response_jacobian(fit)), c(nobs(fit), length(coef(fit))))
    far <- cumulative_cases(fit, problem_at(fit, c(earliest_time(fit), 2000)))$value[2]
    expect_equal(final_size(fit), far, tolerance = 1e-6)
    expect_false(any(limit_terms(fit)$unknown))
    refit <- local_fits(with_seed(1, simulated_problem(fit, fit_noise(fit))), coef(fit))
    expect_same(c(refit$coefficients), coef(fit), tolerance = 0.1)
  }
})
