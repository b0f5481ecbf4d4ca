#include "r_cleaning.h"

#include <string.h>

#include "backlog.h"
#include "cleaning.h"
#include "r_utils.h"

/* In the order of their enumerations in cleaning.h. */
static const char *const negatives_names[] = {"backfill", "proportional", "zero", "keep", NULL};
static const char *const gaps_names[] = {"zero", "spread", "keep", NULL};
static const char *const reason_names[] = {"after_gap", "gap", "negative", "backfill",
                                           "proportional"};

/* The position of the string `x` among `names`, which end in NULL. */
static int choice_of(SEXP x, const char *const *names, const char *what) {
  for (int i = 0; Rf_isString(x) && Rf_xlength(x) == 1 && names[i] != NULL; i++) {
    if (strcmp(CHAR(STRING_ELT(x, 0)), names[i]) == 0) {
      return i;
    }
  }
  r_abort("`%s` names no method.", what);
}

/* Copies `n` doubles to a new element of `list`, and returns the copy. */
static double *copy_into(SEXP list, const char *name, SEXP x, R_xlen_t n) {
  const double *values = r_doubles(x, n, name);
  double *copy = REAL(r_new_vector(list, name, REALSXP, n));
  for (R_xlen_t i = 0; i < n; i++) {
    copy[i] = values[i];
  }
  return copy;
}

SEXP r_clean_series(SEXP new_counts, SEXP totals, SEXP negatives, SEXP gaps) {
  const negatives_method for_negatives = choice_of(negatives, negatives_names, "negatives");
  const gaps_method for_gaps = choice_of(gaps, gaps_names, "gaps");
  const R_xlen_t n = Rf_length(new_counts);
  const cleaning_work work = {.filled = r_scratch((size_t)n, sizeof(double)),
                              .path = r_scratch((size_t)n + 1, sizeof(double)),
                              .repaired = r_scratch((size_t)n + 1, sizeof(double))};
  const char *names[] = {"new", "total", "reason", "correction", "base", "base_at", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  cleaned_series series = {.n = (size_t)n,
                           .counts = copy_into(result, "new", new_counts, n),
                           .totals = copy_into(result, "total", totals, n),
                           .reason = r_scratch((size_t)n, sizeof(int)),
                           .correction = r_scratch((size_t)n, sizeof(int))};
  clean_series(for_negatives, for_gaps, &work, &series);
  SEXP reason = r_new_vector(result, "reason", STRSXP, n);
  int *correction = INTEGER(r_new_vector(result, "correction", INTSXP, n));
  for (R_xlen_t t = 0; t < n; t++) {
    SET_STRING_ELT(reason, t, Rf_mkChar(reason_names[series.reason[t]]));
    correction[t] = series.correction[t];
  }
  memcpy(REAL(r_new_vector(result, "base", REALSXP, 2)), series.base, sizeof series.base);
  r_set_element(result, "base_at", Rf_ScalarInteger((int)series.first));
  UNPROTECT(1);
  return result;
}

SEXP r_zero_days_off(SEXP counts) {
  r_doubles(counts, ANY_LENGTH, "counts");
  const size_t days = (size_t)Rf_nrows(counts), regions = (size_t)Rf_ncols(counts);
  r_doubles(counts, (R_xlen_t)(days * regions), "counts");
  SEXP result = PROTECT(Rf_duplicate(counts));
  for (size_t region = 0; region < regions; region++) {
    zero_days_off(REAL(result) + region * days, days);
  }
  UNPROTECT(1);
  return result;
}

/* Reports that stand out. While the arrays are NULL, they are only counted. */
typedef struct {
  R_xlen_t count;
  int *rows;
  double *total, *number;
} outstanding_reports;

static void find_outstanding(const double *counts, const int *last, R_xlen_t regions, double least,
                             outstanding_reports *found) {
  found->count = 0;
  for (R_xlen_t region = 0; region < regions; region++) {
    const int first = region > 0 ? last[region - 1] : 0;
    for (int row = first; row < last[region]; row++) {
      double total = 0, number = 0;
      if (counts[row] >= least && backlog_stands_out(counts + first, (size_t)(last[region] - first),
                                                     (size_t)(row - first), &total, &number)) {
        if (found->rows != NULL) {
          found->rows[found->count] = row + 1;
          found->total[found->count] = total;
          found->number[found->count] = number;
        }
        found->count++;
      }
    }
  }
}

SEXP r_outstanding_reports(SEXP counts, SEXP last, SEXP least) {
  const double *values = r_doubles(counts, ANY_LENGTH, "counts");
  const int *ends = r_indices(last, ANY_LENGTH, Rf_length(counts) + 1, "last");
  const double smallest = r_double(least, "least");
  outstanding_reports found = {0, NULL, NULL, NULL};
  find_outstanding(values, ends, Rf_xlength(last), smallest, &found);
  const char *names[] = {"rows", "total", "number", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  found.rows = INTEGER(r_new_vector(result, "rows", INTSXP, found.count));
  found.total = REAL(r_new_vector(result, "total", REALSXP, found.count));
  found.number = REAL(r_new_vector(result, "number", REALSXP, found.count));
  if (found.count > 0) {
    find_outstanding(values, ends, Rf_xlength(last), smallest, &found);
  }
  UNPROTECT(1);
  return result;
}

SEXP r_backlog_shares(SEXP counts, SEXP usual) {
  const double *values = r_doubles(counts, ANY_LENGTH, "counts");
  const double size = r_double(usual, "usual");
  SEXP gains = PROTECT(Rf_allocVector(REALSXP, Rf_xlength(counts)));
  backlog_shares(values, (size_t)Rf_xlength(counts), size, REAL(gains));
  UNPROTECT(1);
  return gains;
}
