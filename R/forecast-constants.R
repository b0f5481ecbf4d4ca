# Every constant of forecast_incidence() and forecast_fatality() that is not estimated. They are
# round values that did well in backtests on the design data: Italy up to 2021-07-31, and the series
# of bench/support/surveillance.R. bench/forecast-tuning.R moves each in turn and prints what that
# costs. What is estimated beforehand is `forecast_prior`, which bench/forecast-prior.R writes.
tuning <- list(
  # The trend: its level.
  least_size = 0.1, # cases a day that a region's Poisson noise is bounded by
  level_memory = 1, # logit of a report's weight over the next day's, at a noise of 1
  memory_by_noise = 0.3, # and its slope in the logarithm of the noise
  longest_carry = 14, # days over which an old report is carried at today's growth
  skew = 0.3, # how far the log of the median lies below that of the mean, for each unit of noise
  most_noise = 2, # up to this noise

  # The trend: its growth, per day.
  fast_memory = 0.75, # a day's weight over the next one's, in the fast rate
  own_fast = 0.7, # the share of a region's own fast rate that goes on
  own_slow = 0.2, # and of its slow one
  common_fast = 0.85, # the share of the regions' common fast rate that goes on
  acceleration = 0.35, # and of its lead over the slow one
  common_prior_weight = 4.5, # the precision at which the common rate is shrunk by half
  own_prior_weight = 10, # and a region's own
  weight_cap = 0.08, # the noise that even the largest region counts with
  fastest = 0.15, # growth is squeezed into this range
  rise_damping = 0.91, # what is left of a rise after a day
  fall_damping = 0.98, # and of a fall

  # The trend: weekdays and outliers.
  edge_growth = 0.1, # the share of a week's growth by which each of the last three days is extended
  pattern_size = 7, # daily cases at which a week has half its weight in the pattern
  pattern_memory = 0.8, # a week's weight over the next one's
  pattern_noise = 0.05, # the noise that even the steadiest region counts with
  flat_pattern = 7, # the precision of the prior that all weekdays are alike
  pattern_spread = 0.02, # the variance of regions' patterns around the common one
  outlier = 1.5, # a report is trimmed to this factor of what its week suggests
  outlier_slack = 2, # give or take these cases
  period_noise = 0.1, # the noise of weekly or monthly counts before any is seen
  period_prior_weight = 0.2, # and the second differences that this is worth

  # The regression of weekly and monthly counts.
  root = 0.25, # the power of the counts in which it is linear
  least_scale = 10, # a region's highest count is taken to be at least this
  scale_decay = 0.96, # what is left of the highest level after a year, on the root's scale
  season_width = 3, # weeks: the standard deviation of the kernel that smooths the season
  holiday_width = 0.6, # periods: that of the kernel that keeps holidays
  year_memory = 0.75, # a year's weight over the next one's, in the season
  row_memory = 0.85, # and in the regression
  usual_level = 0.6, # of the highest level: where the level's terms are 0
  high_level = 0.8, # and where growth starts to fade
  rough = 0.04, # the roughness of a series at which its last change is shrunk by half
  prior_years = 3, # what the prior is worth for the regions' common change and for the errors
  own_prior_years = 0.2, # and for a region's own change
  ridge = 0.02, # added to the cross-products, as a share of their diagonal

  # Joining the members.
  member_power = 8, # a member's weight falls with this power of its past error
  member_prior_weight = 6, # the past origins at which half that power applies
  seasonal_trend = 0.3, # the trend's weight beforehand, once there is a season to learn from
  by_cases = 2, # and that of deaths that follow cases

  # The errors. Relative ones have the variance of the noise, of counting, and of the trend.
  noise_share = 0.7, # of the first two
  trend_error = 0.03, # the trend's standard deviation at the origin
  trend_drift = 0.015, # and its rise in a day
  naive_noise = 0.05, # the noise of the naive rule
  error_memory = 0.85, # an origin's weight over the next one's, for all regions
  own_memory = 0.55, # and for the region itself
  learned_memory = 0.97, # the same two, where the errors' size has been learned
  learned_own_memory = 0.9,
  hindsight = 1.12, # their errors ahead, over those in the dates that they were fitted to
  error_prior_weight = 2, # the origins that the prior is worth
  origin_worth = 3, # the most independent errors that one origin gives
  largest_error = 4, # in standard deviations; larger ones count as this
  tail_df = 4, # errors follow Student's t with these degrees of freedom
  tail_reach = 2.2, # with the 95th percentile at this multiple of their mean size
  few_cases = 2, # the median at which a negative binomial has half the mixture weight
  stray_cases = 0.05, # its mean in a day if there have been no cases at all
  shared_errors = 0.5, # the correlation between regions before any errors are seen
  dependence_prior_weight = 4, # and the origins that this is worth

  # Deaths.
  ratio_memory = 0.88, # a day's weight over the next one's, in the ratio of deaths to cases
  ratio_prior_weight = 2 # the deaths that the ratio of all regions is worth
)
