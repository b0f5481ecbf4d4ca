#include "r_series.h"

#include <limits.h>
#include <math.h>

#include "r_utils.h"
#include "series.h"

static size_t as_window(SEXP window) {
  const double size = r_double(window, "window");
  if (size < 1) {
    r_abort("`window` must be at least 1.");
  }
  return (size_t)fmin(size, INT_MAX);
}

/* A vector or matrix of numbers or logicals as doubles, which the caller must protect. */
static SEXP as_doubles(SEXP x) {
  if (!Rf_isNumeric(x)) {
    r_abort("`x` must hold numbers.");
  }
  return Rf_coerceVector(x, REALSXP);
}

SEXP r_trailing_sums(SEXP x, SEXP window) {
  const size_t size = as_window(window);
  SEXP numbers = PROTECT(as_doubles(x));
  const int rows = Rf_nrows(x), columns = Rf_ncols(x);
  const double *values = r_doubles(numbers, (R_xlen_t)rows * columns, "x");
  SEXP result = PROTECT(Rf_isMatrix(x) ? Rf_allocMatrix(REALSXP, rows, columns)
                                       : Rf_allocVector(REALSXP, rows));
  if (!Rf_isMatrix(x)) {
    Rf_setAttrib(result, R_NamesSymbol, Rf_getAttrib(x, R_NamesSymbol));
  }
  const size_t n = (size_t)rows;
  double *totals = r_scratch(n, sizeof(double)), *sums = REAL(result);
  for (size_t j = 0; j < (size_t)columns; j++) {
    series_totals(values + j * n, n, totals);
    for (size_t t = 0; t < n; t++) {
      sums[j * n + t] = series_window(totals, t, size);
    }
  }
  UNPROTECT(2);
  return result;
}

SEXP r_delayed(SEXP x, SEXP weights) {
  const double *by_lag = r_doubles(weights, ANY_LENGTH, "weights");
  SEXP numbers = PROTECT(as_doubles(x));
  const int rows = Rf_nrows(x), columns = Rf_ncols(x);
  const double *values = r_doubles(numbers, (R_xlen_t)rows * columns, "x");
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, rows, columns));
  const size_t n = (size_t)rows, lags = (size_t)Rf_xlength(weights);
  for (size_t j = 0; j < (size_t)columns; j++) {
    R_CheckUserInterrupt();
    series_delay(values + j * n, n, by_lag, lags, R_CheckUserInterrupt, REAL(result) + j * n);
  }
  UNPROTECT(2);
  return result;
}
