/* Gathers the sums of spread_mean.h for one region and time of a run. */
#ifndef EPISPREAD_EPIDEMIC_MEAN_H
#define EPISPREAD_EPIDEMIC_MEAN_H

#include "epidemic.h"
#include "spread_mean.h"

typedef struct {
  const epidemic *e;
  const double *b;  /* the coefficients, terms by regions */
  double *decay;    /* each pair's weight under a decay */
  double *lagged;   /* each region's count, as the lag distribution passes it on */
  double *imported; /* what each region receives of the others', coefficients included */
} transmission;

size_t transmission_work_size(const epidemic *e);

/* Readies the transmission under the coefficients `b`, in `work`. */
transmission transmission_start(const epidemic *e, const double *b, double *work);

/* The weights of between term j, or NULL if they are 1 between all regions. */
const double *transmission_weights(const transmission *s, const scenario *covariates, size_t j);

/* Fills `lagged` and `imported` for time t from the matrix y, under one lag distribution. */
void transmission_gather(transmission *s, const scenario *covariates, const double *y, int t,
                         int lag);

/* The sums of region r at time t, after transmission_gather(). Returns the factor on its own lagged
 * count in the sum of ROLE_WITHIN. */
double transmission_sums(const transmission *s, const scenario *covariates, size_t r, int t,
                         double share, double sum[ROLES]);

#endif
