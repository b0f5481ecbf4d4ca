/* New counts that are negative binomial around a shape, as a least-squares problem: the residuals
 * are deviance residuals at a given theta.
 *
 * A count's mean is its shape times the scale of its weekday. The scales are found anew for every
 * shape, so the solver never sees them. Their mean is the size of the curve. */
#ifndef EPISPREAD_COUNT_SERIES_H
#define EPISPREAD_COUNT_SERIES_H

#include <stdbool.h>
#include <stddef.h>

enum { WEEKDAYS = 7 };

typedef struct {
  size_t n;
  const double *y;
  const int *weekday; /* from 0, of consecutive days; or NULL, for one scale */
  double theta;
  double scale[WEEKDAYS], size;
  double
      last_ratio[WEEKDAYS]; /* the last scales over the Poisson ones, to start from; 0 for none */
} count_series;

/* Turns the totals in each of `columns` columns of length n into increments, in place. Those of the
 * first column, the shape, are kept above 0, and where that binds the others are 0. */
void count_increments(double *totals, size_t n, size_t stride, size_t columns);

/* Sets the best scales whose mean is within the bounds. False if there are none. */
bool count_scales(count_series *s, const double *shape, double lower, double upper);

/* Fills the residuals, and each one's derivative by its shape. */
void count_residuals(const count_series *s, const double *shape, double *residuals, double *slope);

/* Takes from `count` columns of the Jacobian their parts along each scale, which are `along`. */
void count_project(const count_series *s, const double *along, double *columns, size_t count);

/* Moves theta to its best value, and returns the log-likelihood less a term in the counts alone.
 * Adds the change in log theta to `moved`. */
double count_theta(count_series *s, const double *shape, double tolerance, double *moved);

#endif
