/* Covariances that hold when the errors are not alike or not independent. Each is a sum of products
 * of the rows' effects on the estimates, and equals its counterpart in the sandwich package. */
#ifndef EPISPREAD_ROBUST_H
#define EPISPREAD_ROBUST_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
  ROBUST_NONE,
  ROBUST_HC3,
  ROBUST_HC3_DF,
  ROBUST_HAC,
  ROBUST_CLUSTER,
  ROBUST_DRISCOLL_KRAAY
} robust_kind;

typedef struct {
  size_t n, k;
  const double *effects; /* n rows of k: each row's effect on the estimates */
  const double *hat;     /* each row's leverage */
  const int *region;     /* rising; NULL for one region */
  const int *step;       /* each row's date among `steps`, rising in a region; NULL numbers them */
  size_t steps;
  double df;          /* residual degrees of freedom */
  bool least_squares; /* clusters then get the factor (n - 1) / df, as for lm() */
} robust_rows;

/* Fills the k by k `covariance`, or with `diagonal` only that, and each estimate's degrees of
 * freedom. `work` holds (steps + 1) k values. */
void robust_covariance(robust_kind kind, const robust_rows *rows, bool diagonal, double *covariance,
                       double *df, double *work);

#endif
