#include "r_robust.h"

#include "r_utils.h"
#include "robust.h"

SEXP r_robust(SEXP rows, SEXP kind) {
  SEXP effects = r_element(rows, "effects");
  const int n = Rf_ncols(effects), k = Rf_nrows(effects);
  const int steps = r_integer(r_element(rows, "steps"), "steps");
  const robust_rows all = {.n = (size_t)n,
                           .k = (size_t)k,
                           .effects = r_doubles(effects, (R_xlen_t)n * k, "effects"),
                           .hat = r_doubles(r_element(rows, "hat"), n, "hat"),
                           .region = r_integers(r_element(rows, "region"), n, "region"),
                           .step = r_indices(r_element(rows, "step"), n, steps, "step"),
                           .steps = (size_t)steps,
                           .df = r_double(r_element(rows, "df"), "df"),
                           .least_squares =
                               r_integer(r_element(rows, "least_squares"), "least_squares") != 0};
  const char *names[] = {"covariance", "df", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *covariance = REAL(r_new_matrix(result, "covariance", REALSXP, k, k));
  double *df = REAL(r_new_vector(result, "df", REALSXP, k));
  robust_covariance((robust_kind)r_integer(kind, "kind"), &all, false, covariance, df,
                    r_scratch((all.steps + 1) * all.k, sizeof(double)));
  UNPROTECT(1);
  return result;
}
