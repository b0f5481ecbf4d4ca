#include "r_panel.h"

#include <limits.h>
#include <math.h>

#include "r_utils.h"

/* Days from 1970 beyond which a number cannot be a calendar date. */
#define MAX_DAY 1e7

static int greatest_divisor(int a, int b) {
  while (b != 0) {
    const int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/* One pass over a panel's keys. Returns `first`, the row at which each run of one region starts;
 * `rising`, whether dates rise strictly within runs; `period`, the greatest common divisor of
 * their steps; and `invalid`, the first row without a region or a whole-day date, or 0. */
SEXP r_panel_scan(SEXP region, SEXP date) {
  const R_xlen_t n = Rf_xlength(region);
  if (TYPEOF(region) != STRSXP || n > INT_MAX) {
    r_abort("`region` must be a character vector of fewer than 2^31 rows.");
  }
  const double *day = r_doubles(date, n, "date");
  const SEXP *name = STRING_PTR_RO(region);
  R_xlen_t runs = 0;
  int invalid = 0;
  int rising = 1;
  int period = 0;
  for (R_xlen_t i = 0; i < n && invalid == 0; i++) {
    if (name[i] == NA_STRING || !(fabs(day[i]) < MAX_DAY) || day[i] != (int)day[i]) {
      invalid = (int)i + 1;
    } else if (i == 0 || name[i] != name[i - 1]) {
      runs++;
    } else if (day[i] <= day[i - 1]) {
      rising = 0;
    } else if (period != 1) {
      period = greatest_divisor((int)(day[i] - day[i - 1]), period);
    }
  }
  const char *names[] = {"first", "rising", "period", "invalid", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *first = INTEGER(r_new_vector(result, "first", INTSXP, runs));
  for (R_xlen_t i = 0, run = 0; run < runs; i++) {
    if (i == 0 || name[i] != name[i - 1]) {
      first[run++] = (int)i + 1;
    }
  }
  LOGICAL(r_new_vector(result, "rising", LGLSXP, 1))[0] = rising;
  INTEGER(r_new_vector(result, "period", INTSXP, 1))[0] = period > 0 ? period : 1;
  INTEGER(r_new_vector(result, "invalid", INTSXP, 1))[0] = invalid;
  UNPROTECT(1);
  return result;
}
