# The constants of forecast_incidence() and forecast_fatality() that are set by hand. They are round
# values that did well on the design data; bench/forecast-tuning.R prints what moving each one
# costs. The rest are estimated by bench/forecast-prior.R, which describes them, and stored in
# `forecast_prior`.
tuning <- list(
  few_cases = 2, # a small count: added before logarithms, and as a margin to every limit
  enough_cases = 7, # an informative count: for a weekday, a batch of days or a region's scale
  prior_origins = 2, # the number of origins that a prior weight or size of errors counts as

  # Daily reports.
  least_noise = 0.05, # added to a region's squared coefficient of variation, as a floor
  pattern_memory = 0.8, # a week's weight over the next one's, in the weekday pattern
  flat_pattern = 7, # the precision of the prior that all weekdays are alike
  pattern_spread = 0.02, # the variance of regions' patterns around the common one
  outlier = 1.5, # a report is trimmed to this factor of what its week suggests
  fastest = 0.15, # the trend's daily growth is squeezed into this range

  # Weekly and monthly reports.
  period_noise = 0.03, # the variance of a change in their logarithm, before any is seen
  noise_memory = 0.8, # a period's weight over the next one's, in that variance
  jump_limit = 2, # the standard deviations to which a jump is trimmed

  # The regression. Levels and changes are of the fourth root, over the highest so far.
  rough = 0.04, # the roughness of a series at which its last change is shrunk by half
  high_level = 0.8, # the level at which growth starts to fade
  large_change = 0.4, # a change beyond which a date loses weight
  season_width = 14, # days: the standard deviation of the kernel that smooths the season
  holiday_width = 0.6, # periods: that of the kernel that keeps holidays
  prior_years = 3, # the years of data that the prior counts as, for the regions' common change
  own_prior_years = 0.2, # and for a region's own
  ridge = 0.02, # added to the cross-products, as a share of their diagonal

  # Other series.
  long_lead = 0.1, # the prior weight of a lead of two or three cycles, over that of none or one
  least_gain = 0.1, # the slope that a signal must exceed to earn any weight
  deaths_by_cases = 2 / 3, # the prior weight of the forecast of deaths from cases

  # The errors.
  largest_error = 4, # in mean absolute errors; larger ones count as this
  tail_df = 4 # the degrees of freedom of their Student's t
)
