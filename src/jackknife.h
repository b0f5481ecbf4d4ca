/* The half-panel jackknife of Dhaene and Jochmans (2015): twice an estimate, less the mean of the
 * estimates from each half of the dates.
 *
 * A coefficient that one half cannot estimate has no correction of its own. It is refitted given
 * the others, so it follows theirs along the covariance V of the estimates. With B the coefficients
 * that both halves have, every correction is carried by V[, B] V[B, B]^-1. */
#ifndef EPISPREAD_JACKKNIFE_H
#define EPISPREAD_JACKKNIFE_H

#include <stdbool.h>

typedef struct {
  int size, shared; /* all coefficients, and those that both halves have */
  int *both;        /* the positions of the latter */
  double *carry;    /* size by shared, row-major */
  double *work;     /* size by size */
} jackknife;

/* Fills `carry` from the covariance. Returns false if that is singular within B. */
bool jackknife_prepare(jackknife *j, const double *covariance);

/* Corrects x, a value for each coefficient, given the `mean` of the halves' values. */
void jackknife_correct(const jackknife *j, double *x, const double *mean);

#endif
