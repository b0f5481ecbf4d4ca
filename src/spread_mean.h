/* The mean of a spread model, for its likelihood, its predictions and its runs, in either family:
 *
 *   exp(overall) * (exp(of baseline) * baseline + exp(of within) * within
 *                   + exp(of between) * between).
 *
 * Each name is a sum of terms, and a term is a coefficient times a value. The sum that a term
 * enters is its role. Least squares has only terms that add, so that its mean is linear. */
#ifndef EPISPREAD_SPREAD_MEAN_H
#define EPISPREAD_SPREAD_MEAN_H

#include <stdbool.h>

typedef enum {
  ROLE_BASELINE,
  ROLE_WITHIN,
  ROLE_BETWEEN,
  ROLE_OF_BASELINE,
  ROLE_OF_WITHIN,
  ROLE_OF_BETWEEN,
  ROLE_OVERALL,
  /* The power of distance in the weights of a between term. It acts through that term's value, so
   * its own sum is not used, and its value is the derivative of that term by the power. */
  ROLE_DECAY,
  ROLES
} mean_role;

typedef enum { PART_BASELINE, PART_WITHIN, PART_BETWEEN, ALL_PARTS } mean_part;
typedef enum { ADDS, MULTIPLIES, WEIGHS } role_action;

typedef struct {
  const char *name; /* as R and stored fits know it */
  mean_part part;
  role_action action;
} role_entry;

extern const role_entry mean_roles[ROLES];

/* The mean, from the `sum` of each role. Fills `slope` with its derivative by each sum. */
double spread_mean(const double sum[ROLES], double slope[ROLES]);

/* The role whose slope is the second derivative of the mean by two sums, or ROLES if that is 0. */
int mean_curvature(int first, int second);

#endif
