#include "r_waves.h"

#include "r_utils.h"
#include "waves.h"

SEXP r_smooth_counts(SEXP cases, SEXP period) {
  const double *counts = r_doubles(cases, ANY_LENGTH, "cases");
  const double days = r_double(period, "period");
  const size_t n = (size_t)Rf_xlength(cases);
  const smoothing_work work = {.weekly = r_scratch(n, sizeof(double)),
                               .despiked = r_scratch(n, sizeof(double)),
                               .sorted = r_scratch(n, sizeof(double))};
  const char *names[] = {"level", "noise", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *level = REAL(r_new_vector(result, "level", REALSXP, (R_xlen_t)n));
  double *coefficients = REAL(r_new_vector(result, "noise", REALSXP, 3));
  const level_noise noise = waves_smooth(counts, n, days, &work, level);
  coefficients[0] = noise.constant;
  coefficients[1] = noise.linear;
  coefficients[2] = noise.quadratic;
  UNPROTECT(1);
  return result;
}

/* Stores the waves between `turns` in `result`, with positions that count from 1. */
static void set_waves(SEXP result, const double *level, size_t n, const wave_turns *turns) {
  const R_xlen_t count = (R_xlen_t)turns->count;
  int *start = INTEGER(r_new_vector(result, "start", INTSXP, count));
  int *peak = INTEGER(r_new_vector(result, "peak", INTSXP, count));
  int *end = INTEGER(r_new_vector(result, "end", INTSXP, count));
  int *complete = LOGICAL(r_new_vector(result, "complete", LGLSXP, count));
  for (R_xlen_t i = 0; i < count; i++) {
    const int first = i == 0, last = i == count - 1;
    const double height = level[turns->peaks[i]];
    start[i] = first ? 1 : end[i - 1] + 1;
    peak[i] = (int)turns->peaks[i] + 1;
    end[i] = last ? (int)n : (int)turns->dips[i] + 1;
    complete[i] = (!first || waves_side_seen(level[0], height)) &&
                  (!last || waves_side_seen(level[n - 1], height));
  }
}

SEXP r_split_waves(SEXP smooth) {
  const double *level = r_doubles_at(smooth, "level", ANY_LENGTH);
  const double *coefficients = r_doubles_at(smooth, "noise", 3);
  const level_noise noise = {coefficients[0], coefficients[1], coefficients[2]};
  const size_t n = (size_t)Rf_length(r_element(smooth, "level"));
  wave_turns turns = {.peaks = r_scratch(n, sizeof(size_t)), .dips = r_scratch(n, sizeof(size_t))};
  waves_turns(level, n, &turns);
  const char *names[] = {"start", "peak", "end", "complete", "strength", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const size_t dips = turns.count > 0 ? turns.count - 1 : 0;
  double *strength = REAL(r_new_vector(result, "strength", REALSXP, (R_xlen_t)dips));
  for (size_t dip = 0; dip < dips; dip++) {
    strength[dip] = waves_dip_strength(level, &noise, &turns, dip);
  }
  waves_merge(level, &noise, R_CheckUserInterrupt, &turns);
  set_waves(result, level, n, &turns);
  UNPROTECT(1);
  return result;
}
