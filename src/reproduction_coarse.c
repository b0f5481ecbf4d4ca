#include "reproduction_coarse.h"

#include <R_ext/Arith.h>
#include <Rmath.h>
#include <math.h>

#include "series.h"

/* The periods from which the overdispersion is estimated. */
enum { DISPERSION_PERIODS = 12 };

/* An earlier period is left out if its share is below this part of the largest. */
#define NEGLIGIBLE_SHARE 1e-6

/* The cap on the logarithm of the growth between two periods, which keeps sums finite. */
#define LARGEST_LOG_GROWTH 300.0

/* Under steady growth, a case's infector fell ill s days before with a probability in proportion to
 * w[s] exp(-r s). That gives the `shares` of a period's cases whose infectors lie 0, 1, ... periods
 * of `step` days back, up to a common factor. */
static void infector_shares(const reproduction_study *study, double rate, double step,
                            double *shares) {
  double top = -INFINITY;
  shares[0] = 0;
  for (size_t lag = 0; lag < study->lags; lag++) {
    top = fmax(top, log(study->weights[lag]) - rate * (double)lag);
    shares[lag + 1] = 0;
  }
  for (size_t lag = 1; lag < study->lags; lag++) {
    const double probability = exp(log(study->weights[lag]) - rate * (double)lag - top);
    const double whole = floor((double)lag / step), fraction = (double)lag / step - whole;
    const double late = rate == 0 ? fraction : expm1(rate * step * fraction) / expm1(rate * step);
    shares[(size_t)whole] += probability * (1 - late);
    shares[(size_t)whole + 1] += probability * late;
  }
}

/* The count of each period that the earlier ones imply at one daily `rate`: each earlier count is
 * grown at the rate, and weighted by its share of the infectors. */
static void implied_counts(const reproduction_study *study, const double *cases, const double *days,
                           double rate, const coarse_work *work, double *implied) {
  const size_t n = study->n, furthest = study->lags < n ? study->lags : n;
  const double *ends = work->day_totals, *shares = work->shares;
  infector_shares(study, rate, ends[n - 1] / (double)n, work->shares);
  double largest = 0;
  for (size_t back = 1; back <= furthest; back++) {
    largest = fmax(largest, shares[back]);
  }
  for (size_t t = 0; t < n; t++) {
    /* A period's cases, as a multiple of the daily cases at its end. */
    work->log_mass[t] = log(rate == 0 ? days[t] : -expm1(-rate * days[t]) / rate);
    implied[t] = work->used[t] = 0;
  }
  for (size_t back = 1; back <= furthest; back++) {
    if (shares[back] <= NEGLIGIBLE_SHARE * largest) {
      continue;
    }
    for (size_t t = back; t < n; t++) {
      const double log_growth =
          rate * (ends[t] - ends[t - back]) + work->log_mass[t] - work->log_mass[t - back];
      implied[t] += shares[back] * cases[t - back] * exp(fmin(log_growth, LARGEST_LOG_GROWTH));
      work->used[t] += shares[back];
    }
  }
  for (size_t t = 0; t < n; t++) {
    implied[t] = work->used[t] > 0 ? implied[t] / work->used[t] : 0;
  }
}

/* The count `back` periods before `t`, or the first, with a half added to keep it positive. */
static double count_before(const double *cases, size_t t, size_t back) {
  return cases[t > back ? t - back : 0] + 0.5;
}

/* Noise beyond Poisson's is measured by the second differences of the counts' logarithms, which
 * steady growth leaves at 0. This fills the running totals of their moments. */
static void dispersion_moments(const double *cases, size_t n, const coarse_work *work) {
  for (size_t t = 0; t < n; t++) {
    const double now = count_before(cases, t, 0), last = count_before(cases, t, 1);
    const double earlier = count_before(cases, t, 2);
    const double second_difference = log(now) - 2 * log(last) + log(earlier);
    const double poisson = 1 / now + 4 / last + 1 / earlier;
    const double usable = t >= 2, weight = usable / ((1 + poisson) * (1 + poisson));
    work->excess_totals[t] = weight * (second_difference * second_difference - poisson);
    work->weight_totals[t] = weight;
    work->usable_totals[t] = usable;
  }
  series_accumulate(work->excess_totals, n);
  series_accumulate(work->weight_totals, n);
  series_accumulate(work->usable_totals, n);
}

/* The variance of the window that ends at `t` over the Poisson one. It sets the `df` of that. The
 * estimate compares a window with the one before, so both bring their noise. `shape` is the
 * window's cases, with the prior's. */
static double variance_scale(const reproduction_study *study, const double *cases, double shape,
                             const coarse_work *work, size_t t, double *df) {
  /* Only the last count of a window and the one before its first do not cancel. */
  const double ends = count_before(cases, t, 0) + count_before(cases, t, study->window);
  const double poisson = fmax(ends / shape, 1);
  if (!study->overdispersion) {
    *df = INFINITY;
    return poisson;
  }
  const double excess = series_window(work->excess_totals, t, DISPERSION_PERIODS) /
                        series_window(work->weight_totals, t, DISPERSION_PERIODS);
  /* A second difference has six times the variance of a value. fmax() takes 0 for 0 / 0. */
  const double variation = fmax(excess / 6, 0);
  *df = series_window(work->usable_totals, t, DISPERSION_PERIODS) / 2;
  return poisson + variation * 2 * shape / (double)study->window;
}

/* The rate at which a window has `count` cases, given its `counts` on the grid. It is interpolated
 * in their logarithms, and stays within the grid. */
static double rate_for(double count, const double *counts, const growth_grid *grid) {
  size_t upper = 0;
  for (size_t i = 0; i < grid->size; i++) {
    upper += counts[i] < count;
  }
  upper = upper < 1 ? 1 : upper < grid->size ? upper : grid->size - 1;
  const double from = log(counts[upper - 1]), to = log(counts[upper]);
  const double part = Rf_fmin2(Rf_fmax2((log(count) - from) / (to - from), 0), 1);
  return grid->rates[upper - 1] + part * (grid->rates[upper] - grid->rates[upper - 1]);
}

/* Fills the growth rates of the window that ends at `t`. */
static void solve_window(const reproduction_study *study, const double *cases,
                         const growth_grid *grid, const coarse_work *work, size_t t,
                         const coarse_growth *growth) {
  double *counts = work->window_counts;
  for (size_t i = 0; i < grid->size; i++) {
    counts[i] = series_window(work->implied_totals + i * study->n, t, study->window) +
                grid->numbers[i] * study->prior_rate;
  }
  double df = 0;
  const double shape = study->prior_shape + growth->cases[t];
  const double scale = variance_scale(study, cases, shape, work, t, &df);
  const double widened = scale_for_interval(scale, df, study->level);
  const double low = scaled_gamma_quantile((1 - study->level) / 2, shape, widened);
  const double high = scaled_gamma_quantile((1 + study->level) / 2, shape, widened);
  const double below = scaled_gamma_quantile(Rf_pnorm5(-1, 0, 1, 1, 0), shape, scale);
  const double above = scaled_gamma_quantile(Rf_pnorm5(1, 0, 1, 1, 0), shape, scale);
  growth->estimate[t] = rate_for(shape, counts, grid);
  growth->low[t] = rate_for(low, counts, grid);
  growth->high[t] = rate_for(high, counts, grid);
  growth->below[t] = rate_for(below, counts, grid);
  growth->above[t] = rate_for(above, counts, grid);
}

void reproduction_coarse(const reproduction_study *study, const double *cases, const double *days,
                         const growth_grid *grid, const coarse_work *work,
                         const coarse_growth *growth) {
  const size_t n = study->n;
  if (n == 0) {
    return;
  }
  series_totals(cases, n, work->case_totals);
  series_totals(days, n, work->day_totals);
  dispersion_moments(cases, n, work);
  for (size_t i = 0; i < grid->size; i++) {
    study->poll();
    implied_counts(study, cases, days, grid->rates[i], work, growth->implied + i * n);
    series_totals(growth->implied + i * n, n, work->implied_totals + i * n);
  }
  for (size_t t = 0; t < n; t++) {
    study->poll();
    growth->cases[t] = series_window(work->case_totals, t, study->window);
    const double steady = series_window(work->implied_totals + grid->steady * n, t, study->window);
    if (steady >= LEAST_INFECTIOUSNESS && work->day_totals[t] > study->mean_generation) {
      solve_window(study, cases, grid, work, t, growth);
    } else {
      growth->estimate[t] = growth->low[t] = growth->high[t] = NA_REAL;
      growth->below[t] = growth->above[t] = NA_REAL;
    }
  }
}
