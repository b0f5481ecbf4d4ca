#include "cleaning.h"

#include <R_ext/Arith.h>
#include <math.h>

#include "count_series.h"
#include "series.h"

enum { RECENT_DAYS = 28 };

/* New counts with their gaps filled, for a series that starts from the total `base` and ends with a
 * report. The totals on either side of a gap can hold cases that no new count does, when a row was
 * removed from a panel. They belong to the gap. */
static void fill_gaps(const double *counts, const double *totals, size_t n, double base,
                      gaps_method gaps, double *filled) {
  size_t from = 0;
  double before = base;
  for (size_t t = 0; t < n; t++) {
    filled[t] = 0;
    if (isnan(counts[t])) {
      continue;
    }
    const int by_totals = t > from && !isnan(totals[t] - before);
    const double amount = by_totals ? totals[t] - before : counts[t];
    if (gaps == GAPS_SPREAD) {
      for (size_t day = from; day <= t; day++) {
        filled[day] = amount / (double)(t - from + 1);
      }
    } else if (gaps == GAPS_KEEP && by_totals) {
      filled[t - 1] = amount - counts[t];
      filled[t] = counts[t];
    } else {
      filled[t] = amount;
    }
    from = t + 1;
    before = totals[t];
  }
}

static int ever_falls(const double *totals, size_t n) {
  for (size_t t = 1; t < n; t++) {
    if (totals[t] < totals[t - 1]) {
      return 1;
    }
  }
  return 0;
}

static void add_falls_back(const double *totals, size_t n, double *repaired) {
  long double fallen = 0;
  for (size_t t = 1; t < n; t++) {
    fallen += fmin(totals[t] - totals[t - 1], 0);
    repaired[t] = totals[t] - (double)fallen;
  }
}

/* The running minimum from the end. If totals are first `scaled` by the later falls, it only
 * removes rounding error. */
static void lower_earlier_totals(const double *totals, size_t n, int scaled, double *repaired) {
  long double factor = 1;
  repaired[n - 1] = fmax(totals[n - 1], 0);
  for (size_t t = n - 1; t-- > 0;) {
    const double total = fmax(totals[t], 0), next = fmax(totals[t + 1], 0);
    if (scaled && next < total) {
      factor *= next / total;
    }
    repaired[t] = fmin(total * (double)factor, repaired[t + 1]);
  }
}

/* Makes a cumulative series rise. */
static void repair_totals(const double *totals, size_t n, negatives_method negatives,
                          double *repaired) {
  for (size_t t = 0; t < n; t++) {
    repaired[t] = totals[t];
  }
  if (negatives == NEGATIVES_KEEP || !ever_falls(totals, n)) {
    return;
  }
  if (negatives == NEGATIVES_ZERO) {
    add_falls_back(totals, n, repaired);
  } else {
    lower_earlier_totals(totals, n, negatives == NEGATIVES_PROPORTIONAL, repaired);
  }
}

static repair_reason reason_for(int absent, int touched, double count, negatives_method negatives) {
  if (absent) {
    return REASON_GAP;
  }
  if (!touched) {
    return REASON_AFTER_GAP;
  }
  if (count < 0) {
    return REASON_NEGATIVE;
  }
  return negatives == NEGATIVES_BACKFILL ? REASON_BACKFILL : REASON_PROPORTIONAL;
}

/* Writes the repairs of `span` dates from the workspace to the series. */
static void store_repairs(negatives_method negatives, gaps_method gaps, const cleaning_work *work,
                          size_t span, const cleaned_series *series) {
  const double *path = work->path, *repaired = work->repaired;
  int correction = 0;
  for (size_t i = 0; i < span; i++) {
    const size_t t = series->first + i;
    const int absent = isnan(series->counts[t]) != 0;
    const int moved_before = repaired[i] != path[i], moved_after = repaired[i + 1] != path[i + 1];
    const int touched =
        negatives == NEGATIVES_ZERO ? work->filled[i] < 0 : moved_before || moved_after;
    correction += negatives == NEGATIVES_BACKFILL && !moved_before;
    series->correction[t] = correction;
    series->reason[t] = (int)reason_for(absent, touched, work->filled[i], negatives);
    if (absent && gaps == GAPS_KEEP) {
      series->counts[t] = series->totals[t] = NA_REAL;
    } else {
      series->counts[t] = touched ? repaired[i + 1] - repaired[i] : work->filled[i];
      series->totals[t] = repaired[i + 1];
    }
  }
}

void clean_series(negatives_method negatives, gaps_method gaps, const cleaning_work *work,
                  cleaned_series *series) {
  double *counts = series->counts, *totals = series->totals;
  size_t start = 0, end = series->n;
  while (end > 0 && isnan(counts[end - 1])) {
    end--;
  }
  if (end == 0) {
    return;
  }
  while (isnan(counts[start]) && isnan(totals[start])) {
    start++;
  }
  const int opens_with_total = isnan(counts[start]) != 0;
  const double opening = opens_with_total ? totals[start] : totals[start] - counts[start];
  const double base = isnan(opening) ? 0 : opening;
  const size_t first = start + (size_t)opens_with_total, span = end - first;
  fill_gaps(counts + first, totals + first, span, base, gaps, work->filled);
  work->path[0] = 0;
  series_totals(work->filled, span, work->path + 1);
  for (size_t i = 0; i <= span; i++) {
    work->path[i] += base;
  }
  repair_totals(work->path, span + 1, negatives, work->repaired);
  series->first = first;
  series->base[0] = base;
  series->base[1] = work->repaired[0];
  store_repairs(negatives, gaps, work, span, series);
  if (opens_with_total) {
    totals[start] = work->repaired[0];
  }
}

void zero_days_off(double *counts, size_t n) {
  size_t start = 0;
  while (start < n && isnan(counts[start])) {
    start++;
  }
  int due[WEEKDAYS] = {0}, skipped[WEEKDAYS] = {0}, reporting = 0;
  for (size_t t = start + RECENT_DAYS < n ? n - RECENT_DAYS : start; t < n; t++) {
    due[t % WEEKDAYS]++;
    skipped[t % WEEKDAYS] += isnan(counts[t]) != 0;
    reporting = reporting || !isnan(counts[t]);
  }
  for (size_t t = start; reporting && t < n; t++) {
    /* One skipped day is no habit. */
    const int day_off = skipped[t % WEEKDAYS] > 1 && 2 * skipped[t % WEEKDAYS] > due[t % WEEKDAYS];
    if (day_off && isnan(counts[t])) {
      counts[t] = 0;
    }
  }
}
