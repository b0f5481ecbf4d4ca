#include "r_series.h"

#include <limits.h>
#include <math.h>

#include "r_utils.h"
#include "ratio_paths.h"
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

/* The `n` values of the element `name` of a list, followed by so many `zeros`. */
static const double *padded(SEXP list, const char *name, size_t n, size_t zeros) {
  const double *values = r_doubles_at(list, name, (R_xlen_t)n);
  double *copy = r_scratch(n + zeros, sizeof(double));
  for (size_t t = 0; t < n; t++) {
    copy[t] = values[t];
  }
  return copy;
}

SEXP r_ratio_paths(SEXP past, SEXP paths, SEXP ratio) {
  SEXP cases = r_element(paths, "cases"), weights = r_element(ratio, "weights");
  if (!Rf_isMatrix(cases)) {
    r_abort("The paths must be matrices.");
  }
  const int rows = Rf_nrows(cases), columns = Rf_ncols(cases);
  const size_t n = (size_t)Rf_xlength(r_element(past, "cases")), steps = (size_t)rows;
  const ratio_problem problem = {.past = n,
                                 .steps = steps,
                                 .paths = (size_t)columns,
                                 .window = as_window(r_element(ratio, "window")),
                                 .lags = (size_t)Rf_xlength(weights),
                                 .cases = padded(past, "cases", n, steps),
                                 .deaths = padded(past, "deaths", n, steps),
                                 .path_cases = r_doubles(cases, ANY_LENGTH, "cases"),
                                 .path_deaths = r_doubles_at(paths, "deaths", Rf_xlength(cases)),
                                 .weights = r_doubles(weights, ANY_LENGTH, "weights"),
                                 .naive = r_integer_at(ratio, "naive"),
                                 .poll = R_CheckUserInterrupt};
  const ratio_work work = {.known_deaths = r_scratch(n + steps, sizeof(double)),
                           .known_outcomes = r_scratch(n + steps, sizeof(double)),
                           .path_deaths = r_scratch(steps, sizeof(double)),
                           .path_outcomes = r_scratch(steps, sizeof(double))};
  const char *names[] = {"past", "ahead", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *observed = REAL(r_new_vector(result, "past", REALSXP, (R_xlen_t)n));
  double *ahead = REAL(r_new_matrix(result, "ahead", REALSXP, rows, columns));
  ratio_paths(&problem, &work, observed, ahead);
  UNPROTECT(1);
  return result;
}
