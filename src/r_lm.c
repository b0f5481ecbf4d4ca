#include "r_lm.h"

#include <limits.h>
#include <string.h>

#include <R_ext/Applic.h>

#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"
#include "tolerances.h"

/* Where a fit's numbers go, inside R objects that were allocated beforehand. */
typedef struct {
  double **frame; /* the model frame's copy of each design column; NULL for the intercept */
  double *qr, *qraux, *coefficients, *residuals, *effects, *fitted;
  int *pivot, *rank;
} lm_parts;

typedef struct {
  const design *d;
  lm_parts *parts;
  double *work; /* 3 m values a thread */
} lm_job;

static SEXP copy_element(SEXP list, const char *name) {
  return r_set_element(list, name, Rf_shallow_duplicate(r_element(list, name)));
}

static double *named_doubles(SEXP fit, const char *name, SEXP names) {
  SEXP x = r_new_vector(fit, name, REALSXP, Rf_xlength(names));
  Rf_setAttrib(x, R_NamesSymbol, names);
  return REAL(x);
}

/* The prototype's model frame has no rows. Its first column is the response, and a term of
 * several columns is a matrix. */
static void allocate_frame(const design *d, SEXP frame, int n, double **columns) {
  int j = d->columns[0] == NULL;
  for (R_xlen_t term = 0; term < Rf_xlength(frame); term++) {
    SEXP empty = VECTOR_ELT(frame, term);
    const int width = Rf_isMatrix(empty) ? Rf_ncols(empty) : 1;
    SEXP x = Rf_isMatrix(empty) ? Rf_allocMatrix(REALSXP, n, width) : Rf_allocVector(REALSXP, n);
    SET_VECTOR_ELT(frame, term, x);
    Rf_setAttrib(x, R_DimNamesSymbol, Rf_getAttrib(empty, R_DimNamesSymbol));
    if (term == 0) {
      columns[d->m - 1] = REAL(x);
    }
    for (int k = 0; term > 0 && k < width && j < d->regressors; k++) {
      columns[j++] = REAL(x) + (size_t)k * n;
    }
  }
}

static void allocate_fit(const design *d, int g, SEXP fit, lm_parts *parts) {
  const int n = d->offsets[g + 1] - d->offsets[g];
  const int p = d->regressors;
  if (n <= p || (double)n * p > INT_MAX) {
    r_abort("A design of %d rows by %d columns cannot be solved.", n, p);
  }
  SEXP rows = r_new_vector(fit, "rows", INTSXP, n);
  memcpy(INTEGER(rows), d->rows + d->offsets[g], (size_t)n * sizeof(int));
  /* R writes these strings only when they are read. */
  SEXP row_names = PROTECT(Rf_coerceVector(rows, STRSXP));
  SEXP frame = copy_element(fit, "model");
  allocate_frame(d, frame, n, parts->frame);
  Rf_setAttrib(frame, R_RowNamesSymbol, rows);
  parts->residuals = named_doubles(fit, "residuals", row_names);
  parts->fitted = named_doubles(fit, "fitted.values", row_names);
  parts->coefficients = REAL(copy_element(fit, "coefficients"));
  parts->effects = REAL(r_new_vector(fit, "effects", REALSXP, n));
  SEXP qr = copy_element(fit, "qr");
  parts->qr = REAL(r_new_matrix(qr, "qr", REALSXP, n, p));
  parts->qraux = REAL(r_new_vector(qr, "qraux", REALSXP, p));
  parts->pivot = INTEGER(r_new_vector(qr, "pivot", INTSXP, p));
  parts->rank = INTEGER(r_set_element(fit, "rank", r_new_vector(qr, "rank", INTSXP, 1)));
  UNPROTECT(1);
}

static void solve_group(R_xlen_t g, int thread, void *context) {
  const lm_job *job = context;
  const design *d = job->d;
  const lm_parts *parts = job->parts + g;
  const int begin = d->offsets[g];
  int n = d->offsets[g + 1] - begin;
  int p = d->regressors;
  for (int j = 0; j <= p; j++) {
    double *x = j < p ? parts->qr + (size_t)j * n : parts->fitted;
    for (int i = 0; i < n; i++) {
      x[i] = design_value(d, j, begin + i);
    }
    if (parts->frame[j] != NULL) {
      memcpy(parts->frame[j], x, (size_t)n * sizeof(double));
    }
    if (j < p) {
      parts->pivot[j] = j + 1;
    }
  }
  int responses = 1;
  double tolerance = ALIAS_TOLERANCE;
  double *solution = job->work + (size_t)3 * d->m * thread;
  F77_CALL(dqrls)
  (parts->qr, &n, &p, parts->fitted, &responses, &tolerance, solution, parts->residuals,
   parts->effects, parts->rank, parts->pivot, parts->qraux, solution + p);
  for (int j = 0; j < p; j++) {
    parts->coefficients[parts->pivot[j] - 1] = j < *parts->rank ? solution[j] : NA_REAL;
  }
  for (int i = 0; i < n; i++) {
    parts->fitted[i] -= parts->residuals[i];
  }
}

/* Adds what depends on the rank. `previous` is a finished fit whose names may be shared. */
static void finish_fit(SEXP fit, const lm_parts *parts, SEXP previous) {
  SEXP names = PROTECT(Rf_getAttrib(r_element(fit, "coefficients"), R_NamesSymbol));
  SEXP effects = r_element(fit, "effects");
  const int n = Rf_length(effects);
  const int p = Rf_length(names);
  INTEGER(r_new_vector(fit, "df.residual", INTSXP, 1))[0] = n - *parts->rank;
  SEXP dimnames = PROTECT(Rf_allocVector(VECSXP, 2));
  SEXP pivoted = SET_VECTOR_ELT(dimnames, 1, Rf_allocVector(STRSXP, p));
  for (int j = 0; j < p; j++) {
    SET_STRING_ELT(pivoted, j, STRING_ELT(names, parts->pivot[j] - 1));
  }
  SET_VECTOR_ELT(dimnames, 0, Rf_getAttrib(r_element(fit, "residuals"), R_NamesSymbol));
  SEXP qr = r_element(r_element(fit, "qr"), "qr");
  Rf_setAttrib(qr, R_DimNamesSymbol, dimnames);
  Rf_setAttrib(qr, Rf_install("assign"), r_element(fit, "assign"));
  const int alike = *parts->rank == p && Rf_length(r_element(previous, "effects")) == n &&
                    Rf_asInteger(r_element(previous, "rank")) == p;
  SEXP labels = PROTECT(alike ? Rf_getAttrib(r_element(previous, "effects"), R_NamesSymbol)
                              : Rf_allocVector(STRSXP, n));
  for (int j = 0; !alike && j < *parts->rank; j++) {
    SET_STRING_ELT(labels, j, STRING_ELT(pivoted, j));
  }
  Rf_setAttrib(effects, R_NamesSymbol, labels);
  UNPROTECT(3);
}

SEXP r_lm_fits(SEXP spread_design, SEXP prototype, SEXP threads) {
  const design d = r_as_design(spread_design);
  const int workers = r_thread_count(threads);
  (void)r_doubles_at(prototype, "coefficients", d.regressors);
  lm_job job = {&d, r_scratch(d.groups, sizeof(lm_parts)),
                r_scratch((size_t)3 * d.m * workers, sizeof(double))};
  double **frames = (double **)r_scratch((size_t)d.groups * d.m, sizeof(double *));
  SEXP fits = PROTECT(Rf_allocVector(VECSXP, d.groups));
  for (int g = 0; g < d.groups; g++) {
    job.parts[g].frame = frames + (size_t)g * d.m;
    allocate_fit(&d, g, SET_VECTOR_ELT(fits, g, Rf_shallow_duplicate(prototype)), job.parts + g);
  }
  r_parallel_for(d.groups, 512, workers, solve_group, &job);
  for (int g = 0; g < d.groups; g++) {
    finish_fit(VECTOR_ELT(fits, g), job.parts + g, g > 0 ? VECTOR_ELT(fits, g - 1) : R_NilValue);
  }
  UNPROTECT(1);
  return fits;
}
