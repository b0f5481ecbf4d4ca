#include "r_scale.h"

#include <Rmath.h>
#include <math.h>
#include <string.h>

#include "r_utils.h"
#include "scale.h"

SEXP r_common_step(SEXP x) {
  const double *values = r_doubles(x, ANY_LENGTH, "x");
  const size_t n = (size_t)Rf_xlength(x);
  if (n == 0) {
    return R_NilValue;
  }
  double *sorted = memcpy(r_scratch(n, sizeof(double)), values, n * sizeof(double));
  for (size_t i = 0; i < n; i++) {
    if (!isfinite(sorted[i]) || sorted[i] < 0) {
      r_abort("`x` must be finite and not negative.");
    }
  }
  R_qsort(sorted, 1, n);
  const double step = scale_common_step(sorted, n, r_scratch(n, sizeof(double)));
  return isnan(step) ? R_NilValue : Rf_ScalarReal(Rf_fprec(step, 14));
}

SEXP r_coverage(SEXP counts) {
  r_doubles(counts, ANY_LENGTH, "counts");
  const size_t dates = (size_t)Rf_nrows(counts), regions = (size_t)Rf_ncols(counts);
  const count_table table = {.dates = dates,
                             .regions = regions,
                             .counts = r_doubles(counts, (R_xlen_t)(dates * regions), "counts")};
  double *totals = r_scratch(dates, sizeof(double)), *shares = r_scratch(regions, sizeof(double));
  SEXP covered = Rf_allocVector(REALSXP, (R_xlen_t)dates);
  scale_coverage(&table, totals, shares, REAL(covered));
  return covered;
}
