#include "spread_mean.h"

#include <math.h>

const role_entry mean_roles[ROLES] = {
    [ROLE_BASELINE] = {"intercept", PART_BASELINE, ADDS},
    [ROLE_WITHIN] = {"within", PART_WITHIN, ADDS},
    [ROLE_BETWEEN] = {"additive", PART_BETWEEN, ADDS},
    [ROLE_OF_BASELINE] = {"of baseline", PART_BASELINE, MULTIPLIES},
    [ROLE_OF_WITHIN] = {"of within", PART_WITHIN, MULTIPLIES},
    [ROLE_OF_BETWEEN] = {"of between", PART_BETWEEN, MULTIPLIES},
    [ROLE_OVERALL] = {"overall", ALL_PARTS, MULTIPLIES},
    [ROLE_DECAY] = {"decay", PART_BETWEEN, WEIGHS}};

/* Most parts of most models have no multiplier, and exp() is slow. */
static double multiplier(double logarithm) {
  return logarithm == 0 ? 1 : exp(logarithm);
}

double spread_mean(const double sum[ROLES], double slope[ROLES]) {
  slope[ROLE_BASELINE] = multiplier(sum[ROLE_OVERALL] + sum[ROLE_OF_BASELINE]);
  slope[ROLE_WITHIN] = multiplier(sum[ROLE_OVERALL] + sum[ROLE_OF_WITHIN]);
  slope[ROLE_BETWEEN] = multiplier(sum[ROLE_OVERALL] + sum[ROLE_OF_BETWEEN]);
  slope[ROLE_DECAY] = slope[ROLE_BETWEEN];
  /* The derivative by the logarithm of a multiplier is the part that it multiplies. */
  slope[ROLE_OF_BASELINE] = slope[ROLE_BASELINE] * sum[ROLE_BASELINE];
  slope[ROLE_OF_WITHIN] = slope[ROLE_WITHIN] * sum[ROLE_WITHIN];
  slope[ROLE_OF_BETWEEN] = slope[ROLE_BETWEEN] * sum[ROLE_BETWEEN];
  slope[ROLE_OVERALL] = slope[ROLE_OF_BASELINE] + slope[ROLE_OF_WITHIN] + slope[ROLE_OF_BETWEEN];
  return slope[ROLE_OVERALL];
}

static bool multiplies(int outer, int inner) {
  const role_entry *entry = mean_roles + outer;
  return entry->action == MULTIPLIES &&
         (entry->part == ALL_PARTS || entry->part == mean_roles[inner].part);
}

/* The derivative of a slope by the logarithm of one of its own factors is that slope again. */
int mean_curvature(int first, int second) {
  if (multiplies(second, first)) {
    return first;
  }
  return multiplies(first, second) ? second : ROLES;
}
