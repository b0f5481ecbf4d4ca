/* Ordinary and two-stage least squares on a sample's triangle. */
#ifndef EPISPREAD_REGRESSION_H
#define EPISPREAD_REGRESSION_H

#include "design.h"

/* A result, with the memory to reach it. Arrays hold m values, and triangles m by m. */
typedef struct {
  int rank;             /* estimable regressors */
  int *columns;         /* their positions in the design */
  double *coefficients; /* their estimates */
  double *r;            /* their triangle, and the response's in column `rank` */
  double *inverse;      /* its inverse U, so that the covariance is sigma^2 U U' */
  double rss;
  double df;        /* residual degrees of freedom */
  int instruments;  /* two-stage only: the rank of all instruments, */
  int exogenous;    /* that of the included ones, */
  double *first_f;  /* and, by regressor, the F statistic of the excluded ones */
  double *stage;    /* a triangle of workspace */
  int *stage_order; /* m integers of workspace */
} regression;

/* Fits the regressors for which `use` is non-zero, or all if it is NULL. Two-stage least squares
 * is used when the design has instruments, and always takes all regressors. */
void regression_fit(const design *d, const sample *s, const int *use, regression *fit);

/* Element (i, j), for i <= j < rank, of the covariance divided by sigma^2. */
double regression_unscaled(const regression *fit, int m, int i, int j);

/* Writes all those elements to a matrix of regressors by regressors, leaving aliased ones alone. */
void regression_covariance(const design *d, const regression *fit, double *unscaled);

#endif
