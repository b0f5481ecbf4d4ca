#include "r_mean.h"

#include <string.h>

#include "r_utils.h"
#include "spread_mean.h"

const int *r_roles(SEXP names, R_xlen_t length) {
  if (TYPEOF(names) != STRSXP || Rf_xlength(names) != length) {
    r_abort("`role` must have a name for each term.");
  }
  int *roles = r_scratch(length, sizeof(int));
  for (R_xlen_t j = 0; j < length; j++) {
    const char *name = CHAR(STRING_ELT(names, j));
    while (roles[j] < ROLES && strcmp(name, mean_roles[roles[j]].name) != 0) {
      roles[j]++;
    }
    if (roles[j] == ROLES) {
      r_abort("The mean has no role \"%s\".", name);
    }
  }
  return roles;
}

/* A vector with an element for each role, named by role. */
static SEXP new_by_role(SEXPTYPE type) {
  SEXP x = PROTECT(Rf_allocVector(type, ROLES));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, ROLES));
  for (int role = 0; role < ROLES; role++) {
    SET_STRING_ELT(names, role, Rf_mkChar(mean_roles[role].name));
  }
  Rf_setAttrib(x, R_NamesSymbol, names);
  UNPROTECT(2);
  return x;
}

SEXP r_role_actions(void) {
  const char *words[] = {[ADDS] = "adds", [MULTIPLIES] = "multiplies", [WEIGHS] = "weighs"};
  SEXP actions = PROTECT(new_by_role(STRSXP));
  for (int role = 0; role < ROLES; role++) {
    SET_STRING_ELT(actions, role, Rf_mkChar(words[mean_roles[role].action]));
  }
  UNPROTECT(1);
  return actions;
}

SEXP r_spread_mean(SEXP terms, SEXP rows, SEXP derivatives) {
  const int n = r_integer(rows, "rows"), count = Rf_length(r_element(terms, "role"));
  const bool with_slopes = r_integer(derivatives, "derivatives") != 0;
  const int *role = r_roles(r_element(terms, "role"), count);
  const double *coefficient = r_doubles_at(terms, "coefficient", count);
  const double *const *values = r_columns(r_element(terms, "values"), count, n, "values");
  const char *names[] = {"mean", "slopes", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *mean = REAL(r_new_vector(result, "mean", REALSXP, n));
  double *slopes[ROLES] = {NULL};
  if (with_slopes) {
    SEXP list = r_set_element(result, "slopes", new_by_role(VECSXP));
    for (int r = 0; r < ROLES; r++) {
      slopes[r] = REAL(SET_VECTOR_ELT(list, r, Rf_allocVector(REALSXP, n)));
    }
  }
  for (int i = 0; i < n; i++) {
    double sum[ROLES] = {0}, slope[ROLES];
    for (int j = 0; j < count; j++) {
      sum[role[j]] += coefficient[j] * (values[j] ? values[j][i] : 1);
    }
    mean[i] = spread_mean(sum, slope);
    for (int r = 0; with_slopes && r < ROLES; r++) {
      slopes[r][i] = slope[r];
    }
  }
  UNPROTECT(1);
  return result;
}
