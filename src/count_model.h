/* The count model's likelihood and its derivatives. The mean of a row is
 *
 *   exp(overall) * sum over baseline, within and between of exp(multipliers) * (additive terms),
 *
 * and each parameter enters exactly one of those seven sums: its role. Parameters are the
 * coefficients, log theta, up to three effects for each region, and an effect for each date. */
#ifndef EPISPREAD_COUNT_MODEL_H
#define EPISPREAD_COUNT_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#include "design.h"

/* The multiplier of an additive role comes COMPONENTS after it. */
enum { COMPONENTS = 3, MAX_EFFECTS = 3 };
typedef enum {
  ROLE_BASELINE,
  ROLE_WITHIN,
  ROLE_BETWEEN,
  ROLE_OF_BASELINE,
  ROLE_OF_WITHIN,
  ROLE_OF_BETWEEN,
  ROLE_OVERALL,
  ROLE_THETA,
  ROLE_DECAY
} count_role;

/* Weights x^-d that sum to 1 for each source, with d a parameter. */
typedef struct {
  int term;                  /* the coefficient that they serve; d is the next */
  int regions, pairs, times; /* the panel's, which may exceed the design's */
  const int *region;         /* each of the design's regions among them, from 0 */
  const int *into;           /* region g receives pairs into[g] to into[g + 1] - 1 */
  const int *from;           /* each pair's source, from 0 */
  const double *log_x;       /* less the least of its source */
  const int *held;           /* source c's counts above 0 are held[c] to held[c + 1] - 1 */
  const int *held_time;      /* their times, from 0 */
  const double *held_count;
  const int *time;     /* for each position, the time at which it reads them, */
  const double *share; /* and its susceptible share */
} count_decay;

typedef struct {
  const design *d;
  const int *role;      /* for each regressor */
  const int *logged;    /* whether an additive one is estimated by its logarithm */
  const double *offset; /* of the baseline's multiplier, for each position; or NULL */
  int effects;          /* for each region */
  const int *effect_role;
  int dates;       /* date effects, or 0 */
  const int *step; /* each position's date, from 0 */
  const count_decay *decay;
  int first, groups; /* the regions to fit, */
  int from, to;      /* and the positions, within which their rows must lie */
} count_problem;

/* Parameters are laid out as: dates, coefficients, log theta, then each region's effects. The
 * first three are shared by all rows. */
static inline size_t count_shared(const count_problem *p) {
  return (size_t)p->dates + (size_t)p->d->regressors + 1;
}

static inline size_t count_size(const count_problem *p) {
  return count_shared(p) + (size_t)p->groups * (size_t)p->effects;
}

typedef enum { COUNT_VALUE, COUNT_EXPECTED, COUNT_OBSERVED } count_order;

/* The sums over one part of the regions. With k = regressors + 1: */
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
  double *weights;  /* for a decay: pairs + 3 regions values */
  double *columns;  /* if not NULL, gets the decay's term and its derivative at each position */
} count_sums;

size_t count_work_size(const count_problem *p);

/* Call once for new parameters, before the parts. */
void count_prepare(const count_problem *p, const double *x, count_sums *sums);

void count_add_part(const count_problem *p, const double *x, count_order order, count_sums *sums,
                    int part);

#endif
