# The constants of the smooth trend and the nowcast. They are round values that did well on the
# design data; bench/fits-tuning.R prints what moving each one costs. Variances are relative to the
# squared mean. A memory is a weight over that of a cycle later: a week, or one longer period.
trend_tuning <- list(
  first_slope_variance = 0.04, # the prior variance of the first daily slope
  slope_sd = 0.006, slope_sd_spread = 1.4, # the lognormal prior of the sd of its daily changes
  period_power = 1.25, # p days multiply that sd by p to this power; a random walk has 1.5
  departure_share = 0.3, # the prior sd of a departure from the common trend, over a region's own
  least_departure = 0.25, # its least sd, over the common trend's
  departed_periods = 30, # the periods for which it has drifted before the first

  # The kinds of noise: the share that persists, its correlation over a day, and a log prior.
  shock_share = c(0, 0.5, 1, 0.35, 1, 0.7, 1, 1),
  shock_persistence = c(0, 0.4, 0.3, 0.75, 0.5, 0.7, 0.65, 0.8),
  shock_log_prior = c(2, 0, 0, -0.5, 0, -0.5, -0.5, -2),

  # Feedback: noise in the infections, which moves the level for good.
  poisson_feedback = 0.3, noise_feedback = 0.75, # the shares of Poisson and other noise that do so
  most_feedback = 2, # the largest variance of the level's step, over that of the noise
  hidden_noise = 2, # the noise within a longer period, over that which its count shows
  feedback_weight = 0.3, # the weight of a model with feedback in an estimate

  # The habits of reporting.
  small_count = 5, # below this, a median of counts says little
  missed_cases = 15, # zeros are missed reports if so many cases were expected in them,
  missed_days = 13, missed_periods = 2, # and if they last no longer than this,
  caught_up = 5, # or so many times as long, if the next report makes up for them
  nearby_days = 5, # the reports that show a day's size, of the 14 days around a gap
  weekday_memory = 0.9, least_weekday = 0.02, # the memory and the floor of a weekday's factor
  outlier_residual = 3, # the deviance residual beyond which a count loses weight
  outlier_noise = 0.02, # the least variance of the noise in that residual
  year_end_noise = 0.5 # the added sd of a period that lies within 24 December to 2 January
)

nowcast_tuning <- list(
  # For days, weeks and longer periods: the ages that are corrected, the mature ones after them, and
  # the earlier versions that are used. Weekly versions reach back to the last turn of the year.
  ages = c(35L, 10L, 6L), mature = c(7L, 3L, 3L), versions = c(84L, 56L, 24L),
  informative_count = 10, # a count that tells half of what a large one does
  least_mean = 0.3, # added to a mean, so that its variance is not 0
  other_unit = 0.2, other_unit_errors = 3, # another unit's log ratio: this plus Poisson errors
  spike = 3, # a backlog is so many times the counts around it

  # The turn of the year, whose versions are less complete than usual.
  year_end_lag = 5L, # the days for which that lasts after 2 January
  year_end_weight = 0.3, # their weight at other times, and that of other versions then
  last_year_weight = 12, # a factor that makes up for the age of last year's
  year_end_noise = 1.5, # a factor on the noise of today's version then

  # The share of a count that has come in, and its noise.
  delay_memory = 0.95, # from one period to the next
  weekday_evidence = 2, # the F statistic from which other weekdays' versions lose weight
  other_weekday = 0.01, # their least weight
  least_share = 0.005, largest_share = 3, # the share's range
  huber_threshold = 0.3, sparse_threshold = 1.5, # in sds: for many cases, and for none
  least_sampling = 0.02, # added to the binomial variance of one case
  least_noise = 0.003, least_noise_share = 0.15, # the noise's floors: alone, and of the whole error
  noise_prior = 4, # the counts that the common noise is worth to a region
  unknown_noise = 0.15, # the noise without any earlier version

  # The trend of the earlier dates.
  level_variance = 0.01, count_variance = 0.005, # of the level's step, and of a count around it
  flat_weeks = 1, least_weekday = 0.02, # the weeks that a flat pattern is worth, and its floor
  growth_memory = 0.4, steepest_growth = 0.5, # the growth's memory, and its limit in a cycle
  growth_damping = 0.5, # the share of it that is carried on
  first_trend_error = 0.3, least_trend_variance = 0.001, # its error before any is seen, and a floor
  trend_inflation = 2, # a factor on its variance, as past trends had hindsight
  conflict_divisor = 4, # its variance is at least its squared conflict with a report, over this
  conflict_count = 10, # a conflict counts for half if it rests on so many cases

  # A dropout: a report far below the trend, which may not have come in.
  dropout_share = 0.25, dropout_count = 6, # it is below this share of at least so many expected
  low_filled = 0.3, zeros_filled = 0.7, # the prior share that is made up for: if low, and if 0
  undecided_dropouts = 0.3, # the range of that share in which the median is between the outcomes

  # A correction's skill: the error that it saved in earlier versions, over its size.
  full_skill = 0.3, # the skill from which it is kept in full
  skill_memory = 0.3, # the memory of the recent skill
  long_run_power = 3, # the long run's skill, to this power, is added to the recent one
  skill_prior = 3, # the regions that all regions together are worth to one
  untried_versions = 0.7, # the versions that making no correction is worth
  outlying_report = 2, # a report of so many times its final count is left out

  # The errors.
  error_memory = 0.93, unseen_errors = 0.6, # their memory, and the share unseen after each period
  tail_df = 2.5, shape_prior = 2, # their prior is Student's t, and is worth so many errors
  older_shape = 8, # the errors that those of the next older age are worth
  independent_regions = 20, # beyond so many regions, their errors count by the square root
  first_correlation = 0.4, # the prior correlation between regions, and between ages
  paired_cycles = 3, largest_paired = 2, # the cycles that estimate those, and an error's limit
  rare_falls = 0.01, # counts that have fallen less often than this are taken never to fall

  # Few cases, in counts that never fall.
  sparse_count = 10, # the mean count of the corrected ages below which a region has few
  sparse_share = 0.8, # unless cases are listed, less than this share must come in at once
  hazard_prior = 70, # the cases that the hazards of level incidence are worth
  prompt_cases = 0.2, # cases without delay that are added to those, so that no share is 0
  region_prior = 10, weekday_prior = 2, # those that equal regions and equal weekdays are worth
  rate_memory = 0.75, # a date's weight in an expected count, over that of the next nearer date
  rate_variance = 0.15, # the variance of a date's expected count around those of its neighbours
  prior_cases = 0.5 # the cases that the region's mean is worth in it
)
