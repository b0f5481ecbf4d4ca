/* A weights matrix W and its filter I - a W, in LAPACK's band storage. */
#ifndef EPISPREAD_SPATIAL_FILTER_H
#define EPISPREAD_SPATIAL_FILTER_H

#include <stddef.h>

/* W[to[k], from[k]] = weight[k], with regions numbered from 1, sorted by `from` and `to`. No link
 * lies further than `band` from the diagonal. */
typedef struct {
  int n;
  int band;
  size_t links;
  const int *to;
  const int *from;
  const double *weight;
} spatial_weights;

/* Adds W x to `out`; both have length n. */
void spatial_lag(const spatial_weights *w, const double *x, double *out);

/* The number of doubles in the `factor` of the functions below. `pivots` has length n. */
size_t spatial_filter_size(const spatial_weights *w);

/* Factorises I - a W and returns log |det|, which is -Inf if the filter is singular. */
double spatial_filter_factor(const spatial_weights *w, double a, double *factor, int *pivots);

/* Overwrites the n by `columns` matrix x with (I - a W)^-1 x. */
void spatial_filter_solve(const spatial_weights *w, const double *factor, const int *pivots,
                          double *x, int columns);

/* The bandwidth of (I - a W)(I - a W)'. */
int spatial_gram_band(const spatial_weights *w);

/* Adds W W' to `gram`: the lower triangle, in band storage of `band` + 1 rows. */
void spatial_gram(const spatial_weights *w, int band, double *gram);

#endif
