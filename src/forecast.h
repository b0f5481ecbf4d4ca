/* What the parts of forecast_incidence() share. A forecast is made from the last date, and again
 * from earlier origins with only the counts up to each. Those runs give the errors by which its
 * members are weighted and its intervals are scaled. */
#ifndef EPISPREAD_FORECAST_H
#define EPISPREAD_FORECAST_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "count_series.h"
#include "lsq.h"

/* The constants, which R/forecast-constants.R describes. */
/* clang-format off */
#define FORECAST_CONSTANTS(X) \
  X(few_cases) X(enough_cases) X(least_noise) X(pattern_memory) X(flat_pattern) \
  X(pattern_spread) X(outlier) X(fastest) X(jump_limit) X(period_noise) X(noise_memory) \
  X(rough) X(season_width) X(holiday_width) X(high_level) X(large_change) X(prior_years) \
  X(own_prior_years) X(ridge) X(prior_origins) X(largest_error) X(level_memory) \
  X(memory_by_noise) X(fast_memory) X(common_growth) X(acceleration) X(own_growth) \
  X(common_prior_weight) X(own_prior_weight) X(rise_damping) X(fall_damping) X(skew) \
  X(ratio_memory) X(member_power) X(least_gain) X(noise_share) X(poisson_share) \
  X(spread_share) X(trend_error) X(trend_drift) X(error_memory) X(own_memory) X(origin_worth)
/* clang-format on */

#define FORECAST_FIELD(name) double name;
typedef struct {
  FORECAST_CONSTANTS(FORECAST_FIELD)
} forecast_constants;

/* A cycle is the 7 days of a daily panel's week, or one period of any other panel. Counts are
 * matrices of times by regions, with NaN where they are unknown. Projections are matrices of rows
 * by regions, with a row for each step ahead of each origin. */
typedef struct {
  size_t times, regions, cycle, origins, rows;
  size_t scored_steps;     /* the steps by which every horizon's weights and errors are judged */
  double period, year;     /* the days in a period, and the periods in a year */
  const int *end, *steps;  /* for each origin, oldest first: the times known, and its steps */
  const size_t *first_row; /* and the row of its first step */
  forecast_constants constants;
  void *(*scratch)(size_t count, size_t size); /* zeroed memory, which the caller frees */
  void (*poll)(void);                          /* lets the user interrupt */
} forecast_plan;

/* Counts as the members take them. Unless they are daily, they come from trim_jumps(), and an
 * origin may use `counts` only before its own time, and `latest` at it. */
typedef struct {
  const double *counts, *latest, *noise;
} forecast_series;

static inline double *plan_doubles(const forecast_plan *plan, size_t count) {
  return plan->scratch(count, sizeof(double));
}

static inline double squared(double x) {
  return x * x;
}

/* Unlike fmax() and fmin(), these compile to one instruction. */
static inline double larger(double a, double b) {
  return a > b ? a : b;
}

static inline double smaller(double a, double b) {
  return a < b ? a : b;
}

/* Members are fitted and joined on the fourth root of a count plus one, where epidemics grow
 * nearly linearly and vary about equally at any size. */
static inline double to_root(double count) {
  return sqrt(sqrt(count + 1));
}

static inline double from_root(double root) {
  return squared(squared(larger(root, 1))) - 1;
}

/* Whether a region's `counts` began over a cycle before an origin, and were still coming in. A
 * projection from less says little about today's. */
static inline bool is_ready(const forecast_plan *plan, const double *counts, size_t origin) {
  const int cycle = (int)plan->cycle, end = plan->end[origin];
  for (int time = end - cycle - 1; time >= 0 && time >= end - 3 * cycle; time--) {
    if (!isnan(counts[time])) {
      return true;
    }
  }
  return false;
}

/* The steps of an origin whose outcomes are among the first `known` times. */
static inline size_t steps_seen(const forecast_plan *plan, size_t origin, size_t known) {
  const size_t passed = known - (size_t)plan->end[origin], steps = (size_t)plan->steps[origin];
  return passed < steps ? passed : steps;
}

#endif
