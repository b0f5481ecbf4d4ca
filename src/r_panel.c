#include "r_panel.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "r_utils.h"

/* Days from 1970 beyond which a number cannot be a calendar date. */
#define MAX_DAY 1e7

/* The greatest common divisor, by Euclid's algorithm. */
static int greatest_divisor(int a, int b) {
  while (b != 0) {
    const int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

SEXP r_panel_scan(SEXP region, SEXP date) {
  const R_xlen_t n = Rf_xlength(region);
  if (TYPEOF(region) != STRSXP || n > INT_MAX) {
    r_abort("`region` must be a character vector of fewer than 2^31 rows.");
  }
  const double *day = r_doubles(date, n, "date");
  const SEXP *name = STRING_PTR_RO(region);
  size_t capacity = 1024;
  int *starts = r_scratch(capacity, sizeof(int));
  R_xlen_t runs = 0;
  int invalid = 0;
  int rising = 1;
  int period = 0;
  int shortest = 0;
  for (R_xlen_t i = 0; i < n && invalid == 0; i++) {
    if (name[i] == NA_STRING || !(fabs(day[i]) < MAX_DAY) || day[i] != (int)day[i]) {
      invalid = (int)i + 1;
    } else if (i == 0 || name[i] != name[i - 1]) {
      if ((size_t)runs == capacity) {
        starts = memcpy(r_scratch(2 * capacity, sizeof(int)), starts, capacity * sizeof(int));
        capacity *= 2;
      }
      starts[runs++] = (int)i + 1;
    } else if (day[i] <= day[i - 1]) {
      rising = 0;
    } else if (shortest != 1) {
      const int step = (int)(day[i] - day[i - 1]);
      period = greatest_divisor(step, period);
      shortest = shortest == 0 || step < shortest ? step : shortest;
    }
  }
  const char *names[] = {"first", "rising", "period", "shortest", "invalid", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *first = INTEGER(r_new_vector(result, "first", INTSXP, runs));
  for (R_xlen_t run = 0; run < runs; run++) {
    first[run] = starts[run];
  }
  LOGICAL(r_new_vector(result, "rising", LGLSXP, 1))[0] = rising;
  INTEGER(r_new_vector(result, "period", INTSXP, 1))[0] = period > 0 ? period : 1;
  INTEGER(r_new_vector(result, "shortest", INTSXP, 1))[0] = shortest;
  INTEGER(r_new_vector(result, "invalid", INTSXP, 1))[0] = invalid;
  UNPROTECT(1);
  return result;
}

SEXP r_known_range(SEXP x) {
  const double *values = r_doubles(x, ANY_LENGTH, "x");
  const R_xlen_t n = Rf_xlength(x);
  /* Two halves at once, so that each comparison need not wait for the one before. */
  double low[2] = {INFINITY, INFINITY};
  double high[2] = {-INFINITY, -INFINITY};
  for (R_xlen_t i = 0; i < n - n / 2; i++) {
    const double pair[2] = {values[i], values[i + n / 2]};
    for (int k = 0; k < 2; k++) {
      low[k] = pair[k] < low[k] ? pair[k] : low[k];
      high[k] = pair[k] > high[k] ? pair[k] : high[k];
    }
  }
  SEXP range = Rf_allocVector(REALSXP, 2);
  REAL(range)[0] = fmin(low[0], low[1]);
  REAL(range)[1] = fmax(high[0], high[1]);
  return range;
}

SEXP r_by_weekday(SEXP date, SEXP values) {
  const double *day = r_doubles(date, ANY_LENGTH, "date");
  const double *week = r_doubles(values, 7, "values");
  const R_xlen_t n = Rf_xlength(date);
  SEXP result = Rf_allocVector(REALSXP, n);
  double *out = REAL(result);
  /* Day 0, 1970-01-01, was a Thursday. The whole weeks make the number positive. */
  const double shift = 3 + 7 * MAX_DAY;
  for (R_xlen_t i = 0; i < n; i++) {
    out[i] = fabs(day[i]) < MAX_DAY ? week[(int)(day[i] + shift) % 7] : NA_REAL;
  }
  return result;
}

SEXP r_running_totals(SEXP new_counts, SEXP last) {
  const double *x = r_doubles(new_counts, ANY_LENGTH, "new");
  const int *ends = r_integers(last, ANY_LENGTH, "last");
  const R_xlen_t n = Rf_xlength(new_counts), regions = Rf_xlength(last);
  SEXP result = Rf_allocVector(REALSXP, n);
  double *totals = REAL(result);
  /* As wide as the sum in cumsum(). */
  long double sum = 0;
  for (R_xlen_t i = 0, region = 0; i < n; i++) {
    if (region < regions && i == ends[region]) {
      sum = 0;
      region++;
    }
    sum += isnan(x[i]) ? 0 : x[i];
    totals[i] = isnan(x[i]) ? NA_REAL : (double)sum;
  }
  return result;
}
