#include "reproduction_daily.h"

#include <R_ext/Arith.h>
#include <math.h>

#include "count_series.h"
#include "series.h"

enum {
  HALF_WEEK = 3,
  WEEKDAY_WEEKS = 6,   /* from which the weekday pattern is estimated */
  DISPERSION_DAYS = 28 /* from which the overdispersion is, unless the window is longer */
};

/* A weekday with a smaller share has almost no reports, and cannot be rescaled. */
#define LEAST_WEEKDAY_SHARE 0.3

static size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}

static double finite_or(double x, double otherwise) {
  return isfinite(x) ? x : otherwise;
}

/* The mean of the week that ends on day `t`, or of the days so far, from running totals. */
static double week_mean(const double *totals, size_t t) {
  return series_window(totals, t, WEEKDAYS) / (double)(t < WEEKDAYS ? t + 1 : WEEKDAYS);
}

static void weekday_shares(const double *cases, size_t n, const daily_work *work, double *share) {
  for (size_t t = 0; t < n; t++) {
    double reported = 0, expected = 0;
    for (size_t back = WEEKDAYS; back / WEEKDAYS <= WEEKDAY_WEEKS && back + HALF_WEEK <= t;
         back += WEEKDAYS) {
      const double level =
          series_window(work->case_totals, t - back + HALF_WEEK, WEEKDAYS) / WEEKDAYS;
      /* Dividing by the level gives every week the same weight. */
      const double weight = 1 / (level + 1);
      reported += cases[t - back] * weight;
      expected += level * weight;
    }
    /* The halves are a weak pull to 1. */
    share[t] = (reported + 0.5) / (expected + 0.5);
  }
  series_totals(share, n, work->ratio_totals);
  for (size_t t = 0; t < n; t++) {
    share[t] /= week_mean(work->ratio_totals, t);
  }
}

/* Fills `by_weekday` with the infectiousness as each day's weekday would report it. */
static void weekday_infectiousness(const reproduction_study *study, const double *cases,
                                   const double *share, const daily_work *work) {
  const size_t n = study->n;
  for (size_t t = 0; t < n; t++) {
    work->adjusted[t] =
        share[t] > LEAST_WEEKDAY_SHARE ? cases[t] / share[t] : week_mean(work->case_totals, t);
    work->refitted_totals[t] = work->adjusted[t] * share[t];
  }
  series_accumulate(work->refitted_totals, n);
  series_delay(work->adjusted, n, study->weights, study->lags, study->poll, work->by_weekday);
  for (size_t t = 0; t < n; t++) {
    const double balance = series_window(work->case_totals, t, WEEKDAYS) /
                           series_window(work->refitted_totals, t, WEEKDAYS);
    work->by_weekday[t] = work->by_weekday[t] * share[t] * finite_or(balance, 1);
  }
}

/* Fills the running totals from which variance_scale() is computed. */
static void dispersion_moments(const reproduction_study *study, const double *cases,
                               const daily_work *work) {
  const size_t n = study->n, span = larger(study->window, WEEKDAYS);
  for (size_t t = 0; t < n; t++) {
    const double fitted = work->by_weekday[t] * series_window(work->case_totals, t, span) /
                          series_window(work->infectiousness_totals, t, span);
    const double expected =
        work->infectiousness[t] < LEAST_INFECTIOUSNESS ? 0 : finite_or(fitted, 0);
    const double residual = cases[t] - expected;
    const double variance = residual * residual * (double)span / (double)(span - 1);
    /* Small counts say little about a coefficient of variation, and weigh less. */
    const double weight = (expected > 0) / ((expected + 1) * (expected + 1));
    work->excess_totals[t] = weight * (variance - expected);
    work->weight_totals[t] = weight * (expected * expected);
    work->informed_totals[t] = expected > 0;
    work->square_totals[t] = work->by_weekday[t] * work->by_weekday[t];
  }
  series_accumulate(work->excess_totals, n);
  series_accumulate(work->weight_totals, n);
  series_accumulate(work->informed_totals, n);
  series_accumulate(work->square_totals, n);
}

/* The variance of the window that ends on day `t` over the Poisson one. It sets the `df` of that.
 */
static double variance_scale(const reproduction_study *study, const daily_work *work, size_t t,
                             double *df) {
  const size_t window = study->window, days = larger(window, DISPERSION_DAYS);
  /* The squared coefficient of variation beyond Poisson noise. fmax() takes 0 for 0 / 0. */
  const double variation = fmax(
      series_window(work->excess_totals, t, days) / series_window(work->weight_totals, t, days), 0);
  /* A whole window gains one case, so that its R is never 0. */
  const double added = fmin((double)(t + 1) / (double)window, 1);
  const double infectiousness = series_window(work->infectiousness_totals, t, window);
  const double number = (series_window(work->case_totals, t, window) + added) / infectiousness;
  const double typical_count =
      number * series_window(work->square_totals, t, window) / infectiousness;
  *df = series_window(work->informed_totals, t, days) / 2;
  return 1 + variation * finite_or(typical_count, 0);
}

void reproduction_daily(const reproduction_study *study, const double *cases,
                        const daily_work *work, double *weekday_share,
                        const reproduction_posterior *posterior) {
  const size_t n = study->n;
  series_totals(cases, n, work->case_totals);
  series_delay(cases, n, study->weights, study->lags, study->poll, work->infectiousness);
  if (study->overdispersion) {
    weekday_shares(cases, n, work, weekday_share);
    weekday_infectiousness(study, cases, weekday_share, work);
    series_totals(work->by_weekday, n, work->infectiousness_totals);
    dispersion_moments(study, cases, work);
  } else {
    series_totals(work->infectiousness, n, work->infectiousness_totals);
  }
  for (size_t t = 0; t < n; t++) {
    study->poll();
    const double infectiousness = series_window(work->infectiousness_totals, t, study->window);
    posterior->cases[t] = series_window(work->case_totals, t, study->window);
    if ((double)(t + 1) <= study->mean_generation || infectiousness < LEAST_INFECTIOUSNESS) {
      posterior->estimate[t] = posterior->error[t] = NA_REAL;
      posterior->low[t] = posterior->high[t] = NA_REAL;
      continue;
    }
    double df = INFINITY;
    const double scale = study->overdispersion ? variance_scale(study, work, t, &df) : 1;
    const double widened = scale_for_interval(scale, df, study->level);
    const double shape = study->prior_shape + posterior->cases[t];
    const double rate = study->prior_rate + infectiousness;
    posterior->estimate[t] = shape / rate;
    posterior->error[t] = sqrt(shape * scale) / rate;
    posterior->low[t] = scaled_gamma_quantile((1 - study->level) / 2, shape, widened) / rate;
    posterior->high[t] = scaled_gamma_quantile((1 + study->level) / 2, shape, widened) / rate;
  }
}
