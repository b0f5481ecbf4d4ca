#include "r_robust.h"

#include "r_utils.h"
#include "robust.h"

SEXP r_robust(SEXP rows, SEXP kind) {
  SEXP effects = r_element(rows, "effects");
  const int n = Rf_ncols(effects), k = Rf_nrows(effects);
  const int steps = r_integer_at(rows, "steps");
  const robust_rows all = {.n = (size_t)n,
                           .k = (size_t)k,
                           .effects = r_doubles(effects, (R_xlen_t)n * k, "effects"),
                           .hat = r_doubles_at(rows, "hat", n),
                           .region = r_integers_at(rows, "region", n),
                           .step = r_indices_at(rows, "step", n, steps),
                           .steps = (size_t)steps,
                           .df = r_double_at(rows, "df"),
                           .least_squares = r_integer_at(rows, "least_squares") != 0};
  const char *names[] = {"covariance", "df", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *covariance = REAL(r_new_matrix(result, "covariance", REALSXP, k, k));
  double *df = REAL(r_new_vector(result, "df", REALSXP, k));
  robust_covariance((robust_kind)r_integer(kind, "kind"), &all, false, covariance, df,
                    r_scratch((all.steps + 1) * all.k, sizeof(double)));
  UNPROTECT(1);
  return result;
}
