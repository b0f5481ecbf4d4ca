#include "trend_reports.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "count_series.h"
#include "tolerances.h"

static size_t next_with_cases(const trend_reports *r, size_t t) {
  while (t < r->n && !(r->y[t] > 0)) {
    t++;
  }
  return t;
}

/* How many of the periods without cases from `first` to the report at `end` are missed reports. */
static size_t missed_periods(const trend_reports *r, size_t first, size_t end) {
  const size_t length = end - first,
               longest = r->daily ? LONGEST_MISSED_DAYS : LONGEST_MISSED_PERIODS;
  const double before = first > 0 ? r->y[first - 1] : 0, after = end < r->n ? r->y[end] : before;
  const double smaller = fmin(before, after);
  if (smaller >= SMALL_COUNT && smaller * (double)length >= MISSED_CASES) {
    const bool caught_up = end < r->n && 2 * after >= before * (double)length;
    if (length <= longest || (caught_up && length <= LONGEST_CAUGHT_UP * longest)) {
      return length;
    }
  }
  /* A large report between days with hardly any is that of a week. */
  const bool alone = end < r->n && after >= 2 * SMALL_COUNT && end + 1 < r->n &&
                     !(r->y[end + 1] > after / (2 * SMALL_COUNT));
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
  double near[2 * WEEKDAYS];
  size_t count = 0;
  for (size_t step = 1; step <= (r->daily ? WEEKDAYS : LONGEST_MISSED_PERIODS); step++) {
    const size_t sides[] = {first > step ? first - step : 0, end + step};
    for (const size_t *t = sides; t < sides + 2; t++) {
      if (*t > 0 && *t < r->n && !isnan(r->y[*t] + r->y[*t - 1])) {
        near[count++] = r->y[*t] / r->exposure[*t];
      }
    }
  }
  return count >= (r->daily ? LEAST_NEARBY_DAYS : 1) ? gsl_stats_median(near, 1, count) : NAN;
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

void reports_close_gaps(trend_reports *r, double *covered) {
  drop_missed_reports(r);
  for (size_t t = 0, first = 0; t < r->n; t++) {
    covered[t] = 0;
    if (!isnan(r->y[t])) {
      /* The report holds the gap's cases unless it is nearer to one period's, on the log scale. */
      const double between =
          t > first ? rate_around(r, first, t) * sqrt((double)(t - first + 1)) : 0;
      covered[t] = r->y[t] / r->exposure[t] < between ? 0 : (double)(t - first);
      first = t + 1;
    }
  }
  for (size_t t = 0; t < r->n; t++) {
    if (covered[t] > 0) {
      cover_gap(r, t - (size_t)covered[t], t);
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
  return median >= SMALL_COUNT ? median : fmin((sum + 0.5) / (double)count, SMALL_COUNT);
}

double reports_first_trend(const trend_reports *r, double *trend, double *work) {
  size_t large = 0;
  for (size_t t = 0; t < r->n; t++) {
    const double typical = typical_count(r, t);
    trend[t] = isnan(typical) ? (t > 0 ? trend[t - 1] : 1) : typical;
    const double ratio = r->y[t] / (r->exposure[t] * trend[t]);
    if (trend[t] > SMALL_COUNT && ratio > 0 && ratio != 1) {
      work[large++] = pow(log(ratio), 2);
    }
  }
  return large >= WEEKDAYS ? gsl_stats_median(work, 1, large) / MEDIAN_SQUARE : ORDINARY_NOISE;
}

/* Replaces each value by the sum of those on its weekday in the other weeks, which fade with their
 * distance. `work` holds n values. */
static void sum_other_weeks(double *x, size_t n, double *work) {
  for (size_t t = 0; t < n; t++) {
    work[t] = t < WEEKDAYS ? 0 : WEEKDAY_MEMORY * (work[t - WEEKDAYS] + x[t - WEEKDAYS]);
  }
  double later[WEEKDAYS] = {0};
  for (size_t t = n; t-- > 0;) {
    const double own = x[t];
    x[t] = work[t] + later[t % WEEKDAYS];
    later[t % WEEKDAYS] = WEEKDAY_MEMORY * (later[t % WEEKDAYS] + own);
  }
}

void reports_find_weekdays(trend_reports *r, const double *trend, double noise, const double *usual,
                           double *work) {
  const size_t n = r->n;
  double *weight = work, *excess = work + n, *others = work + 2 * n, *factor = work + 3 * n;
  for (size_t t = 0; t < n; t++) {
    const double mean = trend[t] * r->exposure[t] * (usual ? usual[t] : 1);
    weight[t] = isnan(r->y[t]) ? 0 : 1 / (1 / mean + noise + r->doubt[t]);
    others[t] = excess[t] = isnan(r->y[t]) ? 0 : weight[t] * (r->y[t] / mean - 1);
  }
  sum_other_weeks(others, n, factor);
  /* The pattern's variance is the covariance of a day's excess with that of the other weeks. */
  double covariance = 0, total = 0;
  for (size_t t = 0; t < n; t++) {
    covariance += excess[t] * others[t];
    excess[t] = weight[t];
  }
  sum_other_weeks(weight, n, factor);
  for (size_t t = 0; t < n; t++) {
    total += excess[t] * weight[t];
  }
  const double variance = covariance > 0 ? covariance / total : 0;
  for (size_t t = 0; t < n; t++) {
    const double own = 1 + variance * others[t] / (1 + variance * weight[t]);
    factor[t] = fmax(own * (usual ? usual[t] : 1), LEAST_WEEKDAY);
  }
  /* The factors of the reports in each week have a mean of 1. */
  for (size_t t = 0; t < n; t++) {
    const size_t latest = n > WEEKDAYS ? n - WEEKDAYS : 0, centred = t > 3 ? t - 3 : 0;
    const size_t first = centred < latest ? centred : latest;
    double sum = 0, exposure = 0;
    for (size_t s = first; s < first + WEEKDAYS && s < n; s++) {
      const double covered = isnan(r->y[s]) && s != t ? 0 : r->exposure[s];
      sum += covered * factor[s];
      exposure += covered;
    }
    r->weekday[t] = factor[t] * exposure / sum;
  }
}

double reports_outlier_variance(const trend_reports *r, size_t t, double trend, double noise) {
  const double y = r->y[t], mean = trend * r->exposure[t] * r->weekday[t];
  const double theta = 1 / fmax(noise, LEAST_OUTLIER_NOISE);
  const double deviance =
      2 * ((y > 0 ? y * log(y / mean) : 0) - (y + theta) * log((y + theta) / (mean + theta)));
  const double beyond = deviance / (OUTLIER_FROM * OUTLIER_FROM);
  if (!(beyond > 1)) {
    return 0;
  }
  /* A backlog's squared error is far beyond its deviance, and its pull must fade all the same. */
  const double squared_error = pow(y / mean - 1, 2) / (OUTLIER_FROM * OUTLIER_FROM);
  return fmax((beyond - 1) * (1 / mean + 1 / theta), (1 - 1 / beyond) * squared_error);
}
