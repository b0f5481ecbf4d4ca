/* The nowcast's tuning, which R/fits-constants.R sets and describes. */
#ifndef EPISPREAD_NOWCAST_CONSTANTS_H
#define EPISPREAD_NOWCAST_CONSTANTS_H

/* clang-format off */
#define NOWCAST_CONSTANTS(X) \
  X(informative_count) X(least_mean) X(other_unit) X(other_unit_errors) X(spike) X(delay_memory) \
  X(other_weekday) X(weekday_evidence) X(least_share) X(largest_share) X(huber_threshold) \
  X(sparse_threshold) X(least_sampling) X(least_noise) X(least_noise_share) X(noise_prior) \
  X(unknown_noise) X(level_variance) X(count_variance) X(flat_weeks) X(least_weekday) \
  X(growth_memory) X(steepest_growth) X(growth_damping) X(first_trend_error) \
  X(least_trend_variance) X(trend_inflation) X(conflict_divisor) X(conflict_count) \
  X(dropout_share) X(dropout_count) X(low_filled) X(zeros_filled) X(undecided_dropouts) \
  X(full_skill) X(skill_memory) X(skill_prior) X(untried_versions) X(long_run_power) \
  X(outlying_report) X(error_memory) X(unseen_errors) X(tail_df) X(shape_prior) X(older_shape) \
  X(independent_regions) X(first_correlation) X(paired_cycles) X(largest_paired) \
  X(rare_falls) X(sparse_count) X(hazard_prior) X(region_prior) X(weekday_prior) \
  X(rate_memory) X(rate_variance) X(prior_cases) X(prompt_cases) X(sparse_share)
/* clang-format on */

#define NOWCAST_FIELD(name) double name;
typedef struct {
  NOWCAST_CONSTANTS(NOWCAST_FIELD)
} nowcast_constants;

#endif
