#include "spatial_filter.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

void spatial_lag(const spatial_weights *w, const double *x, double *out) {
  for (size_t k = 0; k < w->links; k++) {
    out[w->to[k] - 1] += w->weight[k] * x[w->from[k] - 1];
  }
}

/* Pivoting fills a further `band` diagonals above the matrix's own. */
static int filter_rows(const spatial_weights *w) {
  return 3 * w->band + 1;
}

size_t spatial_filter_size(const spatial_weights *w) {
  return (size_t)filter_rows(w) * (size_t)w->n;
}

double spatial_filter_factor(const spatial_weights *w, double a, double *factor, int *pivots) {
  const int rows = filter_rows(w);
  double *diagonal = factor + 2 * (ptrdiff_t)w->band;
  memset(factor, 0, spatial_filter_size(w) * sizeof *factor);
  for (ptrdiff_t j = 0; j < w->n; j++) {
    diagonal[j * rows] = 1;
  }
  for (size_t k = 0; k < w->links; k++) {
    diagonal[(ptrdiff_t)(w->from[k] - 1) * rows + w->to[k] - w->from[k]] -= a * w->weight[k];
  }
  int info = 0;
  F77_CALL(dgbtrf)(&w->n, &w->n, &w->band, &w->band, factor, &rows, pivots, &info);
  double log_det = 0;
  for (ptrdiff_t j = 0; j < w->n; j++) {
    log_det += log(fabs(diagonal[j * rows]));
  }
  return log_det;
}

void spatial_filter_solve(const spatial_weights *w, const double *factor, const int *pivots,
                          double *x, int columns) {
  const int rows = filter_rows(w);
  int info = 0;
  F77_CALL(dgbtrs)
  ("N", &w->n, &w->band, &w->band, &columns, factor, &rows, pivots, x, &w->n, &info FCONE);
}

/* The link after the last one that shares its source with link `first`. */
static size_t end_of_source(const spatial_weights *w, size_t first) {
  size_t end = first;
  while (end < w->links && w->from[end] == w->from[first]) {
    end++;
  }
  return end;
}

/* Two regions meet in the product when one column of the filter holds them both. */
int spatial_gram_band(const spatial_weights *w) {
  int band = 0;
  for (size_t k = 0; k < w->links;) {
    int low = w->from[k];
    int high = low;
    for (const size_t end = end_of_source(w, k); k < end; k++) {
      low = w->to[k] < low ? w->to[k] : low;
      high = w->to[k] > high ? w->to[k] : high;
    }
    band = high - low > band ? high - low : band;
  }
  return band;
}

void spatial_gram(const spatial_weights *w, int band, double *gram) {
  for (size_t k = 0; k < w->links;) {
    for (const size_t end = end_of_source(w, k); k < end; k++) {
      double *column = gram + (ptrdiff_t)(w->to[k] - 1) * (band + 1);
      for (size_t l = k; l < end; l++) {
        column[w->to[l] - w->to[k]] += w->weight[k] * w->weight[l];
      }
    }
  }
}
