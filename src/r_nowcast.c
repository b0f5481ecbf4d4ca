#include "r_nowcast.h"

#include <limits.h>

#include "count_series.h"
#include "nowcast.h"
#include "r_utils.h"

static size_t size_of(SEXP list, const char *name) {
  const int size = r_integer(r_element(list, name), name);
  if (size < 1) {
    r_abort("`%s` must be at least 1.", name);
  }
  return (size_t)size;
}

/* The counts of each age as they stood in each version. */
static double *as_versions(SEXP rows, const nowcast_problem *p) {
  const R_xlen_t n = Rf_xlength(r_element(rows, "value"));
  const double *value = r_doubles_at(rows, "value", n);
  const int *time = r_indices(r_element(rows, "time"), n, (int)p->times, "time");
  const int *region = r_indices(r_element(rows, "region"), n, (int)p->regions, "region");
  const int *back = r_indices(r_element(rows, "back"), n, INT_MAX, "back");
  const int *first = r_integers(r_element(rows, "first"), (R_xlen_t)p->versions, "first");
  const double absent = p->listed ? 0 : NA_REAL;
  const size_t ages = p->ages + p->mature;
  double *then = r_scratch(ages * p->versions * p->regions, sizeof(double));
  for (size_t i = 0; i < ages * p->versions * p->regions; i++) {
    const size_t version = i / ages % p->versions;
    const size_t at = p->times - 2 - version - i % ages;
    then[i] = (ptrdiff_t)at >= first[version] ? absent : NA_REAL;
  }
  for (R_xlen_t i = 0; i < n; i++) {
    /* A row stands in its own version and in the later ones, where it is older. */
    const size_t today = p->times - 1 - (size_t)time[i];
    for (size_t age = today > (size_t)back[i] ? today - (size_t)back[i] : 0;
         age < ages && age < today; age++) {
      if (today - age <= p->versions) {
        then[((size_t)region[i] * p->versions + today - age - 1) * ages + age] = value[i];
      }
    }
  }
  return then;
}

#define READ_CONSTANT(name) constants.name = r_double_at(list, #name);

static nowcast_constants as_constants(SEXP list) {
  nowcast_constants constants;
  NOWCAST_CONSTANTS(READ_CONSTANT)
  return constants;
}

SEXP r_nowcast(SEXP settings, SEXP rows) {
  SEXP now = r_element(settings, "now"), level = r_element(settings, "level");
  nowcast_problem p = {.times = size_of(settings, "times"),
                       .ages = size_of(settings, "ages"),
                       .mature = size_of(settings, "mature"),
                       .versions = size_of(settings, "versions"),
                       .cycle = size_of(settings, "cycle") == WEEKDAYS ? WEEKDAYS : 1,
                       .levels = (size_t)Rf_xlength(level),
                       .constants = as_constants(r_element(settings, "constants")),
                       .scratch = r_scratch,
                       .poll = R_CheckUserInterrupt};
  if (p.times < p.ages + p.mature + p.versions) {
    r_abort("A nowcast needs a time for each age of each version.");
  }
  p.regions = (size_t)Rf_xlength(now) / p.times;
  p.now = r_doubles(now, (R_xlen_t)(p.times * p.regions), "now");
  p.level = r_doubles(level, ANY_LENGTH, "level");
  p.relevance = r_doubles_at(settings, "relevance", (R_xlen_t)p.versions);
  p.noise_factor = r_double_at(settings, "noise_factor");
  p.missed =
      r_indices(r_element(settings, "missed"), (R_xlen_t)p.regions, (int)p.versions, "missed");
  p.whole = r_integer_at(settings, "whole") != 0;
  p.listed = r_integer_at(rows, "listed") != 0;
  p.then = as_versions(rows, &p);
  const char *names[] = {"median", "scale",           "shape",        "falls",
                         "size",   "between_regions", "between_ages", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const R_xlen_t times = (R_xlen_t)p.times, ages = (R_xlen_t)p.ages, regions = (R_xlen_t)p.regions;
  nowcast_result out = {0};
  out.median = REAL(r_new_matrix(result, "median", REALSXP, times, regions));
  out.scale = REAL(r_new_matrix(result, "scale", REALSXP, times, regions));
  out.size = REAL(r_new_matrix(result, "size", REALSXP, times, regions));
  out.shape = REAL(r_new_matrix(result, "shape", REALSXP, (R_xlen_t)p.levels, ages));
  out.falls = REAL(r_new_vector(result, "falls", REALSXP, ages));
  nowcast(&p, &out);
  *REAL(r_new_vector(result, "between_regions", REALSXP, 1)) = out.between_regions;
  *REAL(r_new_vector(result, "between_ages", REALSXP, 1)) = out.between_ages;
  UNPROTECT(1);
  return result;
}
