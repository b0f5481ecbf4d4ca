/* Runs a fitted spread model forward, in either family. Matrices are column-major, regions by
 * times, and the first `depth` times are history. */
#ifndef EPISPREAD_EPIDEMIC_H
#define EPISPREAD_EPIDEMIC_H

#include <gsl/gsl_rng.h>

#include "count_model.h"

/* What a between term sums over, besides a column of pairs, which has its number from 0. */
enum { SOURCE_ALL = -1, SOURCE_DECAY = -2 };

/* One state of affairs: the covariates, and the counts that they act on. */
typedef struct {
  const double *const *columns; /* a matrix for each term, or NULL for ones */
  const double *pair_columns;   /* pairs by columns; for a decay the last holds log x */
  const double *y;
} world;

typedef struct {
  int regions, times, depth, terms;
  const int *role, *source; /* for each term */
  bool negbin;
  world acting;
  world observed;      /* for a counterfactual; else its `y` is NULL */
  const int *modelled; /* a matrix: the cells of a counterfactual that the fit covers */
  int kernels;
  const double *kernel; /* depth by kernels: the weights of lags 1, 2, ... */
  const int *read;      /* for each kernel, the lag of the share and of transmission covariates */
  const int *kernel_of; /* for each region */
  int pairs, pair_columns;
  const int *from, *to;
  const int *pairs_first, *pairs_last; /* for each time, the pairs that hold: last is exclusive */
  const double *share;   /* a matrix: the susceptible share without the simulated change */
  const double *people;  /* a matrix: the most people that the change can take */
  const double *alive;   /* a matrix: what the share divides by; infinite if it is fixed */
  const double *leaving; /* a matrix: the people that one unit of y takes from the susceptible */
  double retention;      /* the share of the immune who are still so a period later */
  const double *noise;   /* regions by 3: the variance at mean m is a + b m + c m^2 */
  /* A region's coefficients are mean + root z + sd e, with z of length `roots` shared by all
   * regions if `pooled`. Those marked `logged` are mean * exp(that change / mean). */
  int roots;
  bool pooled;
  const double *mean, *sd; /* terms by regions */
  const double *root;      /* terms by roots by regions */
  const int *logged;
} epidemic;

size_t epidemic_work_size(const epidemic *e);

/* Fills `out`, regions by the times after the history. Without `rng` there is no noise, and the
 * coefficients are their means. A least-squares draw below 0 feeds later times as 0, but is
 * returned as it is. */
void epidemic_run(const epidemic *e, gsl_rng *rng, double *work, double *out);

#endif
