#include "trend_reports.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "count_series.h"
#include "tolerances.h"

static void drop_missed_reports(trend_reports *r) {
  const size_t longest = r->daily ? LONGEST_MISSED_DAYS : LONGEST_MISSED_PERIODS;
  for (size_t before = 0, after = 1; before < r->n; before = after++) {
    while (after < r->n && !(r->y[after] > 0)) {
      after++;
    }
    const bool large =
        r->y[before] >= MISSED_AMONG && (after >= r->n || r->y[after] >= MISSED_AMONG);
    for (size_t t = before + 1; large && after - before - 1 <= longest && t < after; t++) {
      r->missed[t] = r->y[t] == 0;
      r->y[t] = NAN;
    }
  }
}

/* How much the logarithms of the reports jump about, if each `covers` the gap before it or not. */
static double roughness(const trend_reports *r, bool covers) {
  double sum = 0, previous = NAN, periods = 0;
  for (size_t t = 0; t < r->n; t++) {
    periods += 1;
    if (!isnan(r->y[t])) {
      const double value = log(r->y[t] / (r->exposure[t] * (covers ? periods : 1)) + 1);
      sum += isnan(previous) ? 0 : pow(value - previous, 2);
      previous = value;
      periods = 0;
    }
  }
  return sum;
}

void reports_close_gaps(trend_reports *r) {
  drop_missed_reports(r);
  bool gaps = false;
  for (size_t t = 0; t < r->n; t++) {
    gaps = gaps || isnan(r->y[t]);
  }
  if (!gaps || roughness(r, true) >= roughness(r, false)) {
    return;
  }
  for (size_t t = 0, first = 0; t < r->n; t++) {
    if (!isnan(r->y[t])) {
      const size_t middle = (first + t + 1) / 2;
      const double y = r->y[t], exposure = r->exposure[t] * (double)(t - first + 1);
      r->y[t] = NAN;
      r->y[middle] = y;
      r->exposure[middle] = exposure;
      first = t + 1;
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
