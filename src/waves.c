#include "waves.h"

#include <Rmath.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "count_series.h"

/* What separates two waves: the dip's height over the lower peak, and that peak's over the higher
 * one. A deep dip needs less of a peak. The fall must also be so many standard errors. */
#define HIGHEST_DIP (2.0 / 3)
#define LOWEST_PEAK (1.0 / 10)
#define DEEP_DIP (1.0 / 3)
#define LOWEST_PEAK_AFTER_DEEP_DIP (1.0 / 50)
#define LEAST_EVIDENCE 3.5

enum {
  LONG_SERIES = 42,          /* the days from which daily counts are smoothed over three weeks */
  LONGEST_SPIKY_PERIOD = 14, /* in days; longer periods get no running median */
  DAILY_MEDIAN_REACH = 7,
  DAILY_KERNEL_REACH = 8,
  DAILY_KERNEL_SD = 4,
  FALL_STEPS = 8
};

/* The median of `n` values, which it sorts, or 0 if there are none. */
static double median_of(double *x, size_t n) {
  gsl_sort(x, 1, n);
  return gsl_stats_median_from_sorted_data(x, 1, n);
}

/* The mean of the values within `reach` of each, weighted by a symmetric `kernel`. */
static void kernel_mean(const double *x, size_t n, const double *kernel, size_t reach,
                        double *mean) {
  for (size_t t = 0; t < n; t++) {
    double sum = 0, weight = 0;
    for (size_t k = 0; k <= 2 * reach && k <= t + reach; k++) {
      if (t + reach - k < n) {
        sum += kernel[k] * x[t + reach - k];
        weight += kernel[k];
      }
    }
    mean[t] = sum / weight;
  }
}

/* Fills `despiked` with the median of the values within `reach` of each. The ends are kept, and so
 * is a series that is no longer than one window. */
static void running_median(const double *x, size_t n, size_t reach, const smoothing_work *work) {
  const size_t width = 2 * reach + 1;
  for (size_t t = 0; t < n; t++) {
    work->despiked[t] = x[t];
    if (n > width && t >= reach && t + reach < n) {
      memcpy(work->sorted, x + t - reach, width * sizeof(double));
      work->despiked[t] = median_of(work->sorted, width);
    }
  }
}

static double log_count(double count) {
  return log(fmax(count, 0) + 0.5);
}

/* The overdispersion of one count, from the median second difference of `raw` means of `lag` counts
 * that do not overlap. Only the higher half of the `level` is used. */
static double overdispersion(const double *raw, const double *level, size_t n, size_t lag,
                             double *sorted) {
  memcpy(sorted, level, n * sizeof(double));
  const double middle = median_of(sorted, n);
  size_t used = 0;
  for (size_t t = lag; t + lag < n; t++) {
    if (level[t] >= middle) {
      const double here = log_count(raw[t]);
      sorted[used++] = fabs((log_count(raw[t + lag]) - here) - (here - log_count(raw[t - lag])));
    }
  }
  const double log_sd = median_of(sorted, used) / (sqrt(6) * Rf_qnorm5(0.75, 0, 1, 1, 0));
  return log_sd * log_sd * (double)lag;
}

static void smooth_days(const double *cases, size_t n, const smoothing_work *work, double *level) {
  static const double flat[WEEKDAYS] = {1, 1, 1, 1, 1, 1, 1};
  double bell[2 * DAILY_KERNEL_REACH + 1];
  for (int k = 0; k <= 2 * DAILY_KERNEL_REACH; k++) {
    bell[k] = Rf_dnorm4(k, DAILY_KERNEL_REACH, DAILY_KERNEL_SD, 0);
  }
  kernel_mean(cases, n, flat, WEEKDAYS / 2, work->weekly);
  running_median(work->weekly, n, DAILY_MEDIAN_REACH, work);
  kernel_mean(work->despiked, n, bell, DAILY_KERNEL_REACH, level);
}

static void smooth_periods(const double *cases, size_t n, double period, const smoothing_work *work,
                           double *level) {
  static const double narrow[] = {1, 4, 1}, wide[] = {1, 2, 1};
  if (period > LONGEST_SPIKY_PERIOD) {
    kernel_mean(cases, n, narrow, 1, level);
  } else {
    running_median(cases, n, 1, work);
    kernel_mean(work->despiked, n, wide, 1, level);
  }
}

level_noise waves_smooth(const double *cases, size_t n, double period, const smoothing_work *work,
                         double *level) {
  if (n == 0) {
    return (level_noise){0, 0, 0};
  }
  const int daily = period == 1 && n >= LONG_SERIES;
  if (daily) {
    smooth_days(cases, n, work, level);
  } else {
    smooth_periods(cases, n, period, work, level);
  }
  int whole = 1, above_one = 0;
  for (size_t t = 0; t < n; t++) {
    level[t] = fmax(level[t], 0);
    whole = whole && cases[t] == round(cases[t]);
    above_one = above_one || level[t] > 1;
  }
  /* Fractions whose level stays within 1 are shares, which have no Poisson noise. */
  const double poisson = whole || above_one;
  const size_t lag = daily ? WEEKDAYS : 1;
  const double beyond = overdispersion(daily ? work->weekly : cases, level, n, lag, work->sorted);
  /* The level has the variance of a mean of about this many counts. */
  const double averaged = 2 * (double)lag;
  return (level_noise){.constant = 0.25 * poisson / averaged,
                       .linear = poisson / averaged,
                       .quadratic = beyond / averaged};
}

void waves_turns(const double *level, size_t n, wave_turns *turns) {
  size_t lowest = 0;
  turns->count = 0;
  for (size_t t = 0; t < n; t++) {
    if (level[t] <= level[lowest]) {
      lowest = t;
    }
    if ((t == 0 || level[t] > level[t - 1]) && (t + 1 == n || level[t] >= level[t + 1])) {
      if (turns->count > 0) {
        turns->dips[turns->count - 1] = lowest;
      }
      turns->peaks[turns->count++] = t;
      lowest = t;
    }
  }
}

static double zero_if_undefined(double x) {
  return isnan(x) ? 0 : x;
}

/* The fall from `peak` to `dip` in standard errors of a difference. Noise shrinks with the level,
 * so the fall is taken in steps, each with its own noise. */
static double standard_fall(double peak, double dip, const level_noise *noise) {
  double precision = 0;
  for (int step = 0; step < FALL_STEPS; step++) {
    const double m = dip + (peak - dip) * (step + 0.5) / FALL_STEPS;
    precision += 1 / sqrt(2 * (noise->constant + m * (noise->linear + m * noise->quadratic)));
  }
  return zero_if_undefined((peak - dip) * precision / FALL_STEPS);
}

double waves_dip_strength(const double *level, const level_noise *noise, const wave_turns *turns,
                          size_t dip) {
  const double before = level[turns->peaks[dip]], after = level[turns->peaks[dip + 1]];
  const double lower = fmin(before, after), higher = fmax(before, after);
  const double bottom = level[turns->dips[dip]];
  const double depth = zero_if_undefined(1 - bottom / lower) / (1 - HIGHEST_DIP);
  const double shape = fmin(standard_fall(lower, bottom, noise) / LEAST_EVIDENCE, depth);
  if (shape < 1) {
    return shape / 2;
  }
  const double least = bottom <= DEEP_DIP * lower ? LOWEST_PEAK_AFTER_DEEP_DIP : LOWEST_PEAK;
  const double size = zero_if_undefined(lower / higher) / least;
  return size < 1 ? (1 + size) / 2 : 1;
}

static void remove_position(size_t *positions, size_t count, size_t at) {
  memmove(positions + at, positions + at + 1, (count - at - 1) * sizeof(size_t));
}

/* Removes the lower peak beside a `dip`, with the shallower of the dips beside that peak. */
static void merge_across(const double *level, size_t dip, wave_turns *turns) {
  const size_t lower = dip + (level[turns->peaks[dip + 1]] < level[turns->peaks[dip]]);
  if (lower > 0 && lower + 1 < turns->count) {
    dip = level[turns->dips[lower]] > level[turns->dips[lower - 1]] ? lower : lower - 1;
  }
  remove_position(turns->dips, turns->count - 1, dip);
  remove_position(turns->peaks, turns->count, lower);
  turns->count--;
}

void waves_merge(const double *level, const level_noise *noise, void (*poll)(void),
                 wave_turns *turns) {
  while (turns->count > 1) {
    poll();
    size_t weakest = 0;
    double least = 1;
    for (size_t dip = 0; dip + 1 < turns->count; dip++) {
      const double strength = waves_dip_strength(level, noise, turns, dip);
      if (strength < least) {
        least = strength;
        weakest = dip;
      }
    }
    if (least >= 1) {
      return;
    }
    merge_across(level, weakest, turns);
  }
}

int waves_side_seen(double edge, double peak) {
  return edge <= peak * DEEP_DIP;
}
