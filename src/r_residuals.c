#include "r_residuals.h"

#include "fatality.h"
#include "r_utils.h"
#include "residual_noise.h"
#include "residuals.h"

/* The periods with expected deaths from which their noise is measured. */
enum { FEWEST_PERIODS = 3 };

SEXP r_negbin_deviances(SEXP y, SEXP mean, SEXP theta) {
  const R_xlen_t n = Rf_xlength(y);
  const double *counts = r_doubles(y, n, "y"), *means = r_doubles(mean, n, "mean");
  const double *sizes = r_doubles(theta, n, "theta");
  SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  double *deviances = REAL(result);
  for (R_xlen_t i = 0; i < n; i++) {
    deviances[i] = negbin_deviance(counts[i], means[i], sizes[i]);
  }
  UNPROTECT(1);
  return result;
}

/* The relative residuals of some `counts` in scratch memory, as yet without their blocks. */
static residual_series residuals_of(const fitted_counts *counts) {
  const size_t n = (size_t)counts->n, k = (size_t)counts->k;
  const residuals_work work = {.spread = r_padded_doubles(n),
                               .factor = r_padded_doubles(n * k),
                               .unit = r_padded_doubles(n * k),
                               .qraux = r_padded_doubles(k),
                               .norms = r_padded_doubles(2 * k),
                               .pivot = r_scratch(k, sizeof(int))};
  double *residuals = r_padded_doubles(n), *poisson = r_padded_doubles(n),
         *basis = r_padded_doubles(n * k);
  const int rank = relative_residuals(counts, &work, residuals, poisson, basis);
  if (rank < 0) {
    r_abort("The noise cannot be measured, as a fitted mean or its slope is not finite.");
  }
  return (residual_series){
      .n = n, .k = (size_t)rank, .residuals = residuals, .poisson = poisson, .slopes = basis};
}

static void set_doubles(SEXP list, const char *name, const double *values, size_t n) {
  double *copy = REAL(r_new_vector(list, name, REALSXP, (R_xlen_t)n));
  for (size_t i = 0; i < n; i++) {
    copy[i] = values[i];
  }
}

SEXP r_relative_residuals(SEXP y, SEXP mean, SEXP theta, SEXP slopes) {
  const int n = Rf_length(y), k = Rf_isMatrix(slopes) ? Rf_ncols(slopes) : 1;
  const fitted_counts counts = {.n = n,
                                .k = k,
                                .y = r_doubles(y, n, "y"),
                                .mean = r_doubles(mean, n, "mean"),
                                .slopes = r_doubles(slopes, (R_xlen_t)n * k, "slopes"),
                                .theta = r_double(theta, "theta")};
  const residual_series series = residuals_of(&counts);
  const char *names[] = {"residuals", "poisson", "slopes", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  set_doubles(result, "residuals", series.residuals, series.n);
  set_doubles(result, "poisson", series.poisson, series.n);
  set_doubles(result, "slopes", series.slopes, series.n * series.k);
  UNPROTECT(1);
  return result;
}

/* The autocovariances of deaths around a `fit`, whose one parameter in a block is its log ratio. */
static const double *deaths_autocovariance(const expected_deaths *fit, double theta) {
  double *ones = r_padded_doubles((size_t)fit->n),
         *autocovariance = r_padded_doubles((size_t)fit->n);
  for (int t = 0; t < fit->n; t++) {
    ones[t] = 1;
  }
  const fitted_counts counts = {
      .n = fit->n, .k = 1, .y = fit->deaths, .mean = fit->expected, .slopes = ones, .theta = theta};
  residual_series series = residuals_of(&counts);
  series.blocks = fit->blocks;
  series.offsets = fit->offsets;
  residual_noise(&series, r_padded_doubles(residual_noise_work_size(&series)), autocovariance);
  return autocovariance;
}

SEXP r_deaths_variance_scale(SEXP deaths, SEXP exposed, SEXP window, SEXP period, SEXP theta) {
  const int periods = Rf_length(deaths);
  const size_t n = (size_t)periods;
  const fatality_series series = {.n = n,
                                  .deaths = r_doubles(deaths, periods, "deaths"),
                                  .exposed = r_doubles(exposed, periods, "exposed"),
                                  .window = r_double(window, "window"),
                                  .period = r_double(period, "period")};
  if (series.window < 1) {
    r_abort("`window` must be at least 1.");
  }
  expected_deaths fit = {.deaths = r_padded_doubles(n),
                         .expected = r_padded_doubles(n),
                         .offsets = r_scratch(n + 1, sizeof(int))};
  fatality_expect(&series, &fit);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, periods));
  double *scale = r_fill(result, 1);
  if (fit.n >= FEWEST_PERIODS) {
    const double *autocovariance = deaths_autocovariance(&fit, r_double(theta, "theta"));
    const fatality_work work = {.death_totals = r_padded_doubles(n),
                                .exposed_totals = r_padded_doubles(n),
                                .product_totals = r_padded_doubles(n)};
    fatality_scale(&series, autocovariance, (size_t)fit.n, &work, scale);
  }
  UNPROTECT(1);
  return result;
}

SEXP r_residual_variance(SEXP squares, SEXP means) {
  const R_xlen_t n = Rf_xlength(squares);
  const double *squared = r_doubles(squares, n, "squares"), *fitted = r_doubles(means, n, "means");
  SEXP weights = Rf_allocVector(REALSXP, VARIANCE_TERMS);
  residual_variance(squared, fitted, (size_t)n, REAL(weights));
  return weights;
}
