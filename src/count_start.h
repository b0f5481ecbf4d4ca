/* Where the search for the count model's maximum starts, and the bounds of its parameters. */
#ifndef EPISPREAD_COUNT_START_H
#define EPISPREAD_COUNT_START_H

#include "count_step.h"

/* The mean of column j over the problem's rows; a baseline's is taken with its offset. */
double count_column_mean(const count_problem *p, int j);

int count_starts(const count_problem *p);

/* Sets the parameters to a start, given the mean count `level`. Start 0 also sets their bounds and
 * states, and the others leave alone what is given or aliased. */
void count_start(fitter *f, double level, int attempt);

/* Lowers the bounds of the coefficients that a part's terms multiply, and returns whether one was
 * on its bound. Such a coefficient is the part's size where the terms are all 0, which can lie far
 * from any row. */
bool count_lower_bounds(fitter *f);

/* Turns a fit whose shocks persist into its mirror image. At a lag of 1 the counts' logarithm is
 * close to an AR(2), whose two roots are the persistence and the share of the mean that is spread.
 * Exchanging them fits almost as well, or better. */
void count_mirror_start(fitter *f, double level);

#endif
