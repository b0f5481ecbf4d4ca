/* The negative-binomial likelihood of the mean in spread_mean.h, and its derivatives. Parameters
 * are the coefficients, log theta, up to three effects for each region, and either an effect for
 * each date or the persistence of the shocks in shock.h. */
#ifndef EPISPREAD_COUNT_MODEL_H
#define EPISPREAD_COUNT_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#include "count_decay.h"
#include "design.h"
#include "spread_mean.h"

enum { MAX_EFFECTS = 3 };

typedef struct {
  const design *d;
  const int *role;      /* for each regressor */
  const int *logged;    /* whether an additive one is estimated by its logarithm */
  const double *offset; /* of the baseline's multiplier, for each position; or NULL */
  int effects;          /* for each region */
  const int *effect_role;
  int dates;       /* date effects, or 0 */
  const int *step; /* each position's date, from 0 */
  const int *gap;  /* the periods since the position before, or NULL if shocks do not persist */
  const count_decay *decay;
  int first, groups; /* the regions to fit, */
  int from, to;      /* and the positions, within which their rows must lie */
} count_problem;

/* Parameters are laid out as: dates, coefficients, the persistence if there is one, log theta, then
 * each region's effects. These are the ones that every row has, */
static inline size_t count_common(const count_problem *p) {
  return (size_t)p->d->regressors + (p->gap != NULL) + 1;
}

/* and these are shared by the regions. */
static inline size_t count_shared(const count_problem *p) {
  return (size_t)p->dates + count_common(p);
}

static inline size_t count_size(const count_problem *p) {
  return count_shared(p) + (size_t)p->groups * (size_t)p->effects;
}

typedef enum { COUNT_VALUE, COUNT_EXPECTED, COUNT_OBSERVED } count_order;

/* The sums over one part of the regions. With k = count_common(): */
typedef struct {
  double value;
  double tau_squares;  /* of the rows' derivatives by log theta */
  double *gradient;    /* the shared parameters' */
  double *information; /* a row of k + 1 for each of them: with the k, and last a date's own */
  double *work;        /* count_work_size() values */
} count_part;

/* Where the derivatives go. The regions' rows belong to one part each, so parts can run at once. */
typedef struct {
  int parts;
  count_part *part;
  double *gradient; /* of the effects */
  double *block;    /* effects by effects for each region */
  double *border;   /* a row of count_shared() for each effect of each region */
  double *weights;  /* for a decay: decay_size() values */
  double *columns;  /* if not NULL, gets the decay's term and its derivative at each position */
} count_sums;

size_t count_work_size(const count_problem *p);

/* Call once for new parameters, before the parts. */
void count_prepare(const count_problem *p, const double *x, count_sums *sums);

void count_add_part(const count_problem *p, const double *x, count_order order, count_sums *sums,
                    int part);

#endif
