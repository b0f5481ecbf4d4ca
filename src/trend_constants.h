/* The smooth trend's tuning, which R/fits-constants.R sets and describes. */
#ifndef EPISPREAD_TREND_CONSTANTS_H
#define EPISPREAD_TREND_CONSTANTS_H

/* clang-format off */
#define TREND_CONSTANTS(X) \
  X(first_slope_variance) X(period_power) X(slope_sd) X(slope_sd_spread) X(departure_share) \
  X(least_departure) X(departed_periods) X(most_feedback) X(hidden_noise) X(poisson_feedback) \
  X(noise_feedback) X(feedback_weight) X(missed_cases) X(missed_days) X(missed_periods) \
  X(caught_up) X(nearby_days) X(small_count) X(weekday_memory) X(least_weekday) \
  X(outlier_residual) X(outlier_noise)
/* clang-format on */

enum { SHOCK_KINDS = 8 };

#define TREND_FIELD(name) double name;
typedef struct {
  TREND_CONSTANTS(TREND_FIELD)
  const double *shock_share, *shock_persistence, *shock_log_prior; /* for each kind of shock */
} trend_constants;

#endif
