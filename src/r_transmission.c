#include "r_transmission.h"

#include <math.h>
#include <string.h>

#include "r_design.h"
#include "r_utils.h"
#include "transmission.h"

static series as_series(SEXP panel) {
  SEXP y = r_element(panel, "y");
  series s = {Rf_length(y), 0, NULL, NULL, r_doubles(y, ANY_LENGTH, "y")};
  s.day = r_doubles_at(panel, "day", s.n);
  s.offsets = r_offsets(r_element(panel, "offsets"), s.n, &s.groups);
  return s;
}

static void sum_other_regions(const series *s, double *sum) {
  double first = INFINITY;
  double last = -INFINITY;
  for (int g = 0; g < s->groups; g++) {
    if (s->offsets[g] < s->offsets[g + 1]) {
      first = fmin(first, s->day[s->offsets[g]]);
      last = fmax(last, s->day[s->offsets[g + 1] - 1]);
    }
  }
  const int span = s->n > 0 ? (int)(last - first) + 1 : 0;
  others_total(s, first, span, r_scratch(span, sizeof(double)), r_scratch(span, sizeof(int)), sum);
}

static void sum_pairs(const series *s, SEXP pairs, SEXP weights, double *sum) {
  const R_xlen_t n = Rf_xlength(weights);
  const double *weight = r_doubles(weights, n, "pair weights");
  const int *from = r_positions(r_element(pairs, "from"), n, s->groups, "from");
  const int *to = r_positions(r_element(pairs, "to"), n, s->groups, "to");
  SEXP days = r_element(pairs, "day");
  const double *day = Rf_isNull(days) ? NULL : r_doubles(days, n, "day");
  memset(sum, 0, (size_t)s->n * sizeof(double));
  for (R_xlen_t i = 0; i < n; i++) {
    const int g = to[i] - 1;
    const int begin = day ? series_find(s, g, day[i]) : s->offsets[g];
    const int end = day ? series_find(s, g, day[i] + 1) : s->offsets[g + 1];
    add_pair(s, from[i] - 1, weight[i], begin, end, sum);
    if (i % 4096 == 0) {
      R_CheckUserInterrupt();
    }
  }
}

/* Replaces each value by the susceptible share times the value at its source row. Sources lie
 * earlier, so working backwards needs no copy. */
static void lag_in_place(const series *s, const int *source, const double *share, double *x) {
  for (int row = s->n - 1; row >= 0; row--) {
    const int at = source[row];
    const double value = at < 0 || isnan(s->y[at]) ? NAN : share[at] * x[at];
    x[row] = isnan(value) ? NA_REAL : value;
  }
}

SEXP r_smooth(SEXP panel, SEXP weights, SEXP step) {
  const series s = as_series(panel);
  const double *values = r_doubles(weights, ANY_LENGTH, "weights");
  const int days = r_integer(step, "step");
  SEXP x = Rf_allocVector(REALSXP, s.n);
  series_smooth(&s, values, Rf_length(weights), days, REAL(x));
  return x;
}

static void skip_lead_in(const series *s, int depth, int *source) {
  for (int g = 0; g < s->groups; g++) {
    const int opening = series_opening(s, g);
    for (int row = opening; row < s->offsets[g + 1] && s->day[row] < s->day[opening] + depth;
         row++) {
      source[row] = -1;
    }
  }
}

SEXP r_transmission(SEXP panel, SEXP within, SEXP between, SEXP pairs, SEXP lag, SEXP depth) {
  const series s = as_series(panel);
  const double *share = r_doubles_at(panel, "susceptible", s.n);
  int *source = r_scratch(s.n, sizeof(int));
  series_lag(&s, r_integer(lag, "lag"), source);
  skip_lead_in(&s, r_integer(depth, "depth"), source);
  const R_xlen_t own = Rf_xlength(within);
  SEXP columns = PROTECT(Rf_allocVector(VECSXP, own + Rf_xlength(between)));
  for (R_xlen_t j = 0; j < Rf_xlength(columns); j++) {
    double *x = REAL(SET_VECTOR_ELT(columns, j, Rf_allocVector(REALSXP, s.n)));
    SEXP weights = j < own ? VECTOR_ELT(within, j) : VECTOR_ELT(between, j - own);
    if (j < own) {
      const double *weight = Rf_isNull(weights) ? NULL : r_doubles(weights, s.n, "weights");
      for (int row = 0; row < s.n; row++) {
        x[row] = weight ? weight[row] * s.y[row] : s.y[row];
      }
    } else if (Rf_isNull(weights)) {
      sum_other_regions(&s, x);
    } else {
      sum_pairs(&s, pairs, weights, x);
    }
    lag_in_place(&s, source, share, x);
  }
  UNPROTECT(1);
  return columns;
}

enum row_state { COMPLETE, INCOMPLETE, TOO_LARGE };

static void mark_rows(const double *x, int n, double limit, unsigned char *state) {
  for (int row = 0; row < n; row++) {
    if (!(fabs(x[row]) < limit) && state[row] != TOO_LARGE) {
      state[row] = isnan(x[row]) ? INCOMPLETE : TOO_LARGE;
    }
  }
}

SEXP r_complete_rows(SEXP panel, SEXP columns, SEXP lag, SEXP largest) {
  const series s = as_series(panel);
  const int lead_in = r_integer(lag, "lag");
  const double limit = r_double(largest, "largest");
  unsigned char *state = r_scratch(s.n, 1);
  mark_rows(s.y, s.n, limit, state);
  for (R_xlen_t j = 0; j < Rf_xlength(columns); j++) {
    if (!Rf_isNull(VECTOR_ELT(columns, j))) {
      mark_rows(r_doubles(VECTOR_ELT(columns, j), s.n, "column"), s.n, limit, state);
    }
  }
  int *start = r_scratch(s.groups, sizeof(int));
  R_xlen_t counts[3] = {0, 0, 0};
  for (int g = 0; g < s.groups; g++) {
    const int opening = series_opening(&s, g);
    start[g] = opening < s.offsets[g + 1] ? series_find(&s, g, s.day[opening] + lead_in) : opening;
    for (int row = start[g]; row < s.offsets[g + 1]; row++) {
      counts[state[row]]++;
    }
  }
  const char *names[] = {"rows", "offsets", "lost", "too_large", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *offsets = INTEGER(r_new_vector(result, "offsets", INTSXP, (R_xlen_t)s.groups + 1));
  int *lists[3] = {INTEGER(r_new_vector(result, "rows", INTSXP, counts[COMPLETE])),
                   INTEGER(r_new_vector(result, "lost", INTSXP, counts[INCOMPLETE])),
                   INTEGER(r_new_vector(result, "too_large", INTSXP, counts[TOO_LARGE]))};
  int filled[3] = {0, 0, 0};
  offsets[0] = 0;
  for (int g = 0; g < s.groups; g++) {
    for (int row = start[g]; row < s.offsets[g + 1]; row++) {
      lists[state[row]][filled[state[row]]++] = row + 1;
    }
    offsets[g + 1] = filled[COMPLETE];
  }
  UNPROTECT(1);
  return result;
}
