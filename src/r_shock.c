#include "r_shock.h"

#include <R_ext/Random.h>
#include <Rmath.h>
#include <limits.h>

#include "r_design.h"
#include "r_utils.h"
#include "residual_noise.h"
#include "shock_likelihood.h"
#include "tolerances.h"

typedef struct {
  R_xlen_t n;
  const double *mu;
  const int *gap;
  double theta, persistence;
} shocked_series;

static shocked_series as_series(SEXP x) {
  shocked_series s = {.n = Rf_xlength(r_element(x, "mu"))};
  s.mu = r_doubles_at(x, "mu", s.n);
  s.gap = r_indices_at(x, "gap", s.n, INT_MAX);
  s.theta = r_double_at(x, "theta");
  s.persistence = r_double_at(x, "persistence");
  return s;
}

/* The row after the last of the region that starts at `first`. */
static R_xlen_t region_end(const shocked_series *s, R_xlen_t first) {
  R_xlen_t end = first + 1;
  while (end < s->n && s->gap[end] > 0) {
    end++;
  }
  return end;
}

SEXP r_filter_shocks(SEXP series, SEXP columns) {
  const shocked_series s = as_series(series);
  const R_xlen_t n = s.n, k = n > 0 ? Rf_xlength(columns) / n : 0;
  const double *y = r_doubles_at(series, "y", n);
  const double *by_mu = r_doubles(columns, n * k, "columns");
  const char *names[] = {"mean", "size", "level", "explained", "noise_scores", "columns", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *out[4];
  for (int j = 0; j < 4; j++) {
    out[j] = REAL(r_new_vector(result, names[j], REALSXP, n));
  }
  double *scores = REAL(r_new_matrix(result, "noise_scores", REALSXP, n, 2));
  double *by_mean = REAL(r_new_matrix(result, "columns", REALSXP, n, k));
  const size_t m = (size_t)k + 2;
  shock_slopes slopes =
      shock_slopes_of(s.theta, s.persistence, m, (size_t)k, r_scratch(2 * m, sizeof(double)));
  size_t room = 0;
  shock_row *rows = NULL;
  for (R_xlen_t first = 0, end = 0; first < n; first = end) {
    end = region_end(&s, first);
    if ((size_t)(end - first) > room) {
      room = 2 * (size_t)(end - first);
      rows = r_scratch(room, sizeof(shock_row));
    }
    for (R_xlen_t i = first; i < end; i++) {
      rows[i - first] = (shock_row){.y = y[i], .mu = s.mu[i], .gap = s.gap[i]};
    }
    (void)shock_filter(&slopes.law, rows, (size_t)(end - first), false);
    for (R_xlen_t i = first; i < end; i++) {
      const shock_row *row = rows + (i - first);
      for (R_xlen_t j = 0; j < k + 2; j++) {
        slopes.eta[j] = j < k ? by_mu[j * n + i] / row->mu : 0;
      }
      shock_advance(&slopes, row, i > first ? row - 1 : NULL, NULL);
      for (R_xlen_t j = 0; j < k; j++) {
        by_mean[j * n + i] = slopes.eta[j] * row->mean;
      }
      out[0][i] = row->mean;
      out[1][i] = row->size;
      out[2][i] = row->after.level;
      out[3][i] = row->after.explained;
      scores[i] = slopes.score[0];
      scores[n + i] = slopes.score[1];
    }
  }
  UNPROTECT(1);
  return result;
}

SEXP r_draw_shocked(SEXP series) {
  const shocked_series s = as_series(series);
  const shock_law law = shock_law_of(s.theta, s.persistence);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, s.n));
  double *y = REAL(result);
  shock known = {0, 0};
  GetRNGstate();
  for (R_xlen_t i = 0; i < s.n; i++) {
    known = shock_ahead(known, s.gap[i] > 0 ? shock_correlation(&law, s.gap[i]) : 0);
    const double size = shock_size(&law, known);
    const double mean = s.mu[i] > 0 ? fmin(s.mu[i] * exp(known.level), LARGEST_COUNT) : 0;
    y[i] = Rf_rnbinom_mu(size, mean);
    known = shock_after(&law, known, size, mean, y[i]);
  }
  PutRNGstate();
  UNPROTECT(1);
  return result;
}

SEXP r_residual_noise(SEXP series) {
  const R_xlen_t n = Rf_xlength(r_element(series, "residuals"));
  const R_xlen_t k = n > 0 ? Rf_xlength(r_element(series, "slopes")) / n : 0;
  residual_series s = {.n = (size_t)n, .k = (size_t)k};
  s.residuals = r_doubles_at(series, "residuals", n);
  s.poisson = r_doubles_at(series, "poisson", n);
  s.slopes = r_doubles_at(series, "slopes", n * k);
  s.offsets = r_offsets(r_element(series, "offsets"), (int)n, &s.blocks);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  residual_noise(&s, r_scratch(residual_noise_work_size(&s), sizeof(double)), REAL(result));
  UNPROTECT(1);
  return result;
}
