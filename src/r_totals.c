#include "r_totals.h"

#include "r_utils.h"
#include "totals.h"

SEXP r_same_cases(SEXP total, SEXP parts, SEXP chance, SEXP near) {
  const R_xlen_t n = Rf_xlength(total);
  const double *totals = r_doubles(total, n, "total"), *sums = r_doubles(parts, n, "parts");
  const double tail = r_double(chance, "chance"), share = r_double(near, "near");
  return Rf_ScalarLogical(totals_same_cases(totals, sums, (size_t)n, tail, share));
}

SEXP r_has_parts(SEXP total, SEXP parts, SEXP largest, SEXP number) {
  const R_xlen_t n = Rf_xlength(total);
  const double *totals = r_doubles(total, n, "total"), *sums = r_doubles(parts, n, "parts");
  const double *part = r_doubles(largest, n, "largest");
  const int count = r_integer(number, "number");
  return Rf_ScalarLogical(totals_have_parts(totals, sums, part, (size_t)n, count));
}
