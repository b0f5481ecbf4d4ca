/* The nowcast of a region with few cases, as in a line list or at the start of an outbreak.
 *
 * Most of its counts are 0 or 1 when first reported, so the absolute errors of a few versions
 * cannot tell a sound correction from none. But if counts only ever rise, each case has a delay of
 * its own, and the cases still to come have a distribution that needs no such trial.
 *
 * The delays come from the hazards in reverse time, which allow for right truncation (Lawless 1994,
 * Canadian Journal of Statistics 22, 15-31). A date's expected count has a gamma prior from the
 * dates around it, and its reports are Poisson. Its cases to come are then negative binomial. */
#ifndef EPISPREAD_NOWCAST_SPARSE_H
#define EPISPREAD_NOWCAST_SPARSE_H

#include "nowcast.h"

/* Fills the mean and the negative-binomial size of the cases `to_come`, as matrices of times by
 * regions. The size is NaN for every count to which this model does not apply. */
void nowcast_sparse(const nowcast_problem *p, double *to_come, double *size);

#endif
