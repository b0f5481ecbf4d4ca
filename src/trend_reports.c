#include "trend_reports.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "count_series.h"

/* The median of a squared standard normal. */
#define MEDIAN_SQUARE 0.455
/* The search starts from this relative variance of the noise if too few counts are large. */
#define STARTING_NOISE 0.1

static size_t next_with_cases(const trend_reports *r, size_t t) {
  while (t < r->n && !(r->y[t] > 0)) {
    t++;
  }
  return t;
}

/* How many of the periods without cases from `first` to the report at `end` are missed reports. */
static size_t missed_periods(const trend_reports *r, size_t first, size_t end) {
  const trend_constants *k = r->constants;
  const size_t length = end - first;
  const double longest = r->daily ? k->missed_days : k->missed_periods;
  const double before = first > 0 ? r->y[first - 1] : 0, after = end < r->n ? r->y[end] : before;
  const double smaller = fmin(before, after);
  if (smaller >= k->small_count && smaller * (double)length >= k->missed_cases) {
    const bool caught_up = end < r->n && 2 * after >= before * (double)length;
    if ((double)length <= longest || (caught_up && (double)length <= k->caught_up * longest)) {
      return length;
    }
  }
  /* A large report between days with hardly any is that of a week. */
  const bool alone = end < r->n && after >= 2 * k->small_count && end + 1 < r->n &&
                     !(r->y[end + 1] > after / (2 * k->small_count));
  return r->daily && alone ? (length < WEEKDAYS ? length : WEEKDAYS - 1) : 0;
}

static void drop_missed_reports(trend_reports *r) {
  for (size_t first = 0, end = 0; first < r->n; first = end + 1) {
    end = next_with_cases(r, first);
    for (size_t t = end - missed_periods(r, first, end); t < end; t++) {
      r->missed[t] = r->y[t] == 0;
      r->y[t] = NAN;
    }
  }
}

/* The median of the reports near a gap from `first` to `end` that follow no gap; NaN if too few do.
 */
static double rate_around(const trend_reports *r, size_t first, size_t end) {
  const trend_constants *k = r->constants;
  const size_t reach = r->daily ? WEEKDAYS : (size_t)fmin(k->missed_periods, WEEKDAYS);
  double near[2 * WEEKDAYS];
  size_t count = 0;
  for (size_t step = 1; step <= reach; step++) {
    const size_t sides[] = {first > step ? first - step : 0, end + step};
    for (const size_t *t = sides; t < sides + 2; t++) {
      if (*t > 0 && *t < r->n && !isnan(r->y[*t] + r->y[*t - 1])) {
        near[count++] = r->y[*t] / r->exposure[*t];
      }
    }
  }
  const bool enough = count > 0 && (!r->daily || (double)count >= k->nearby_days);
  return enough ? gsl_stats_median(near, 1, count) : NAN;
}

/* Lets the report at `end` cover the gap from `first`, and moves it to the middle of that time. */
static void cover_gap(trend_reports *r, size_t first, size_t end) {
  const size_t middle = (first + end + 1) / 2;
  const double y = r->y[end], periods = (double)(end - first + 1), exposure = r->exposure[end];
  /* A first report of the same size covers as long a time, which lies before the series. */
  if (first == 1 && y < r->y[0] * sqrt(periods)) {
    r->y[0] = NAN;
  }
  r->y[end] = NAN;
  r->y[middle] = y;
  r->exposure[middle] = exposure * periods;
}

void reports_close_gaps(trend_reports *r) {
  drop_missed_reports(r);
  for (size_t t = 0, first = 0; t < r->n; t++) {
    r->covered[t] = 0;
    if (!isnan(r->y[t])) {
      /* The report holds the gap's cases unless it is nearer to one period's, on the log scale. */
      const double between =
          t > first ? rate_around(r, first, t) * sqrt((double)(t - first + 1)) : 0;
      r->covered[t] = r->y[t] / r->exposure[t] < between ? 0 : (double)(t - first);
      first = t + 1;
    }
  }
  for (size_t t = 0; t < r->n; t++) {
    if (r->covered[t] > 0) {
      cover_gap(r, t - (size_t)r->covered[t], t);
    }
  }
}

/* The median of the reports around t, or their mean where they are too small for a median. NaN if
 * there are none. A longer period at either end of a series stands alone, as it can rise steeply.
 */
static double typical_count(const trend_reports *r, size_t t) {
  const size_t reach = r->daily ? WEEKDAYS / 2 : t > 0 && t + 1 < r->n;
  double near[WEEKDAYS], sum = 0;
  size_t count = 0;
  for (size_t s = t > reach ? t - reach : 0; s <= t + reach && s < r->n; s++) {
    if (!isnan(r->y[s])) {
      near[count] = r->y[s] / r->exposure[s];
      sum += near[count++];
    }
  }
  if (count == 0) {
    return NAN;
  }
  const double median = gsl_stats_median(near, 1, count);
  const double small = r->constants->small_count;
  return median >= small ? median : fmin((sum + 0.5) / (double)count, small);
}

double reports_first_trend(const trend_reports *r, double *trend) {
  size_t large = 0;
  for (size_t t = 0; t < r->n; t++) {
    const double typical = typical_count(r, t);
    trend[t] = isnan(typical) ? (t > 0 ? trend[t - 1] : 1) : typical;
    const double ratio = r->y[t] / (r->exposure[t] * trend[t]);
    if (trend[t] > r->constants->small_count && ratio > 0 && ratio != 1) {
      r->squared_errors[large++] = pow(log(ratio), 2);
    }
  }
  return large >= WEEKDAYS ? gsl_stats_median(r->squared_errors, 1, large) / MEDIAN_SQUARE
                           : STARTING_NOISE;
}

/* Fills the `sums` of the values on each time's weekday in the other weeks, which fade with their
 * distance. */
static void sum_other_weeks(const trend_reports *r, const double *x, double *sums) {
  const double memory = r->constants->weekday_memory;
  for (size_t t = 0; t < r->n; t++) {
    sums[t] = t < WEEKDAYS ? 0 : memory * (sums[t - WEEKDAYS] + x[t - WEEKDAYS]);
  }
  double later[WEEKDAYS] = {0};
  for (size_t t = r->n; t-- > 0;) {
    sums[t] += later[t % WEEKDAYS];
    later[t % WEEKDAYS] = memory * (later[t % WEEKDAYS] + x[t]);
  }
}

void reports_find_weekdays(trend_reports *r, const double *trend, double noise,
                           const double *usual) {
  const size_t n = r->n;
  for (size_t t = 0; t < n; t++) {
    const double mean = trend[t] * r->exposure[t] * (usual ? usual[t] : 1);
    r->weight[t] = isnan(r->y[t]) ? 0 : 1 / (1 / mean + noise + r->extra_variance[t]);
    r->excess[t] = isnan(r->y[t]) ? 0 : r->weight[t] * (r->y[t] / mean - 1);
  }
  sum_other_weeks(r, r->excess, r->others_excess);
  sum_other_weeks(r, r->weight, r->others_weight);
  /* The pattern's variance is the covariance of a day's excess with that of the other weeks. */
  double covariance = 0, total = 0;
  for (size_t t = 0; t < n; t++) {
    covariance += r->excess[t] * r->others_excess[t];
    total += r->weight[t] * r->others_weight[t];
  }
  const double variance = covariance > 0 ? covariance / total : 0;
  for (size_t t = 0; t < n; t++) {
    const double own = 1 + variance * r->others_excess[t] / (1 + variance * r->others_weight[t]);
    r->factor[t] = fmax(own * (usual ? usual[t] : 1), r->constants->least_weekday);
  }
  /* The factors of the reports in each week have a mean of 1. */
  for (size_t t = 0; t < n; t++) {
    const size_t latest = n > WEEKDAYS ? n - WEEKDAYS : 0, centred = t > 3 ? t - 3 : 0;
    const size_t first = centred < latest ? centred : latest;
    double sum = 0, exposure = 0;
    for (size_t s = first; s < first + WEEKDAYS && s < n; s++) {
      const double covered = isnan(r->y[s]) && s != t ? 0 : r->exposure[s];
      sum += covered * r->factor[s];
      exposure += covered;
    }
    r->weekday[t] = r->factor[t] * exposure / sum;
  }
}

double reports_outlier_variance(const trend_reports *r, size_t t, double trend, double noise) {
  const trend_constants *k = r->constants;
  const double limit = k->outlier_residual * k->outlier_residual;
  const double y = r->y[t], mean = trend * r->exposure[t] * r->weekday[t];
  const double theta = 1 / fmax(noise, k->outlier_noise);
  const double deviance =
      2 * ((y > 0 ? y * log(y / mean) : 0) - (y + theta) * log((y + theta) / (mean + theta)));
  const double beyond = deviance / limit;
  if (!(beyond > 1)) {
    return 0;
  }
  /* A backlog's squared error is far beyond its deviance, and its pull must fade all the same. */
  const double squared_error = pow(y / mean - 1, 2) / limit;
  return fmax((beyond - 1) * (1 / mean + 1 / theta), (1 - 1 / beyond) * squared_error);
}
