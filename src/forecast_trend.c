#include "forecast_trend.h"

#include "forecast_window.h"
#include "tolerances.h"

/* The median as a share of the mean, which falls with the noise as counts grow skewed. */
static double median_share(const forecast_constants *c, double noise) {
  return 1 / (1 + c->skew * noise);
}

/* A daily growth rate, and the share of the weight behind it that was known. */
typedef struct {
  double rate, coverage;
} window_growth;

/* The growth from `cycles` before to the last cycle, in which a day has `memory` times the weight
 * of the next. Half a case a day is added to both ends. */
static window_growth growth_over(const forecast_plan *plan, const forecast_window *w, size_t cycles,
                                 double memory) {
  const size_t last = WINDOW_CYCLES * plan->cycle - 1, lag = cycles * plan->cycle;
  double now = 0, before = 0, known = 0, total = 0, weight = 1;
  for (size_t i = last; i > last - plan->cycle; i--) {
    const double used = weight * (w->known[i] && w->known[i - lag]);
    now += used * w->counts[i];
    before += used * w->counts[i - lag];
    known += used;
    total += weight;
    weight *= memory;
  }
  const double added = total * plan->period / 2;
  return (window_growth){log((now + added) / (before + added)) / ((double)lag * plan->period),
                         known / total};
}

/* A report's noise with that of counting, which keeps a region with few cases from looking precise.
 */
static double total_noise(const forecast_plan *plan, const forecast_window *w) {
  const double *last_cycle = w->counts + (WINDOW_CYCLES - 1) * plan->cycle;
  double size = 0;
  for (size_t i = 0; i < plan->cycle; i++) {
    size += last_cycle[i];
  }
  return w->noise + plan->period / (size / (double)plan->cycle + plan->period);
}

/* Daily growth rates: what the regions share, plus as much of its own as each one's noise allows.
 */
static void shared_growth(const forecast_plan *plan, const forecast_window *windows,
                          double *precision, double *growth) {
  const forecast_constants *c = &plan->constants;
  double total = FORECAST_TINY, fast_sum = 0, slow_sum = 0;
  for (size_t g = 0; g < plan->regions; g++) {
    const window_growth fast = growth_over(plan, windows + g, 1, c->fast_memory);
    const window_growth slow = growth_over(plan, windows + g, 2, 1);
    precision[g] = fast.coverage / total_noise(plan, windows + g);
    growth[g] = fast.rate;
    total += precision[g];
    fast_sum += precision[g] * fast.rate;
    slow_sum += precision[g] * (slow.coverage > 0 ? slow.rate : fast.rate);
  }
  /* Shared growth that is speeding up or slowing down tends to go on doing so. */
  const double shared = (c->common_growth * fast_sum + c->acceleration * (fast_sum - slow_sum)) /
                        (total + c->common_prior_weight);
  for (size_t g = 0; g < plan->regions; g++) {
    const double reliability = precision[g] / (precision[g] + c->own_prior_weight);
    const double own = c->own_growth * reliability * (growth[g] - fast_sum / total);
    growth[g] = c->fastest * tanh((shared + own) / c->fastest);
  }
}

/* A weighted mean of the reports, each carried to the origin at the rate `growth`, over at most two
 * cycles. The noisier the region, the longer its memory. */
static double window_level(const forecast_plan *plan, const forecast_window *w, double growth) {
  const forecast_constants *c = &plan->constants;
  const double odds = c->level_memory * pow(total_noise(plan, w), c->memory_by_noise);
  const double memory = pow(odds / (1 + odds), plan->period), step = exp(-growth * plan->period);
  const size_t size = WINDOW_CYCLES * plan->cycle;
  double cases = 0, exposure = 0, weight = 1, carried = 1;
  for (size_t age = 0, day = plan->cycle - 1; age < size; age++) {
    const size_t i = size - 1 - age;
    if (w->known[i] && !w->pending[i]) {
      cases += weight * w->counts[i];
      exposure += weight * w->pattern[day] * carried;
    }
    weight *= exposure > 0 ? memory : 1;
    carried *= age < 2 * plan->cycle ? step : 1;
    day = day == 0 ? plan->cycle - 1 : day - 1;
  }
  return exposure > 0 ? cases / exposure : 0;
}

void project_trend(const forecast_plan *plan, const forecast_series *series,
                   const trend_projection *out) {
  const forecast_constants *c = &plan->constants;
  forecast_window *windows = plan->scratch(plan->regions, sizeof *windows);
  double *precision = plan_doubles(plan, plan->regions),
         *growth = plan_doubles(plan, plan->regions);
  for (size_t origin = 0; origin < plan->origins; origin++) {
    prepare_windows(plan, series, origin, windows);
    shared_growth(plan, windows, precision, growth);
    for (size_t g = 0; g < plan->regions; g++) {
      const forecast_window *w = windows + g;
      const double level = window_level(plan, w, growth[g]) * median_share(c, w->noise);
      /* Rises fade faster than falls: people and governments react to a rise. */
      const double damping = growth[g] > 0 ? c->rise_damping : c->fall_damping;
      const double final_change = growth[g] * damping / (1 - damping);
      const double fading = pow(damping, plan->period);
      double remaining = 1;
      for (size_t step = 0; step < (size_t)plan->steps[origin]; step++) {
        const size_t cell = g * plan->rows + plan->first_row[origin] + step;
        remaining *= fading;
        out->smooth[cell] = level * exp((1 - remaining) * final_change);
        out->median[cell] = out->smooth[cell] * w->pattern[step % plan->cycle];
        out->noise[cell] = w->noise;
      }
    }
  }
}

void project_naive(const forecast_plan *plan, const double *counts, double *median) {
  forecast_window window;
  const double *last_cycle = window.counts + (WINDOW_CYCLES - 1) * plan->cycle;
  for (size_t g = 0; g < plan->regions; g++) {
    for (size_t origin = 0; origin < plan->origins; origin++) {
      fill_window(plan, counts + g * plan->times, origin, &window);
      for (size_t step = 0; step < (size_t)plan->steps[origin]; step++) {
        median[g * plan->rows + plan->first_row[origin] + step] = last_cycle[step % plan->cycle];
      }
    }
  }
}

/* A region's delayed driver at `time`, from its `filled` counts before `end` and its `projection`
 * from there on. Counts before the first report are 0. */
static double delayed_driver(const forecast_driver *driver, const double *filled,
                             const double *projection, size_t end, size_t time) {
  double total = 0;
  for (size_t lag = 0; lag < driver->lags && lag <= time; lag++) {
    const size_t from = time - lag;
    total += driver->delay[lag] * (from < end ? filled[from] : projection[from - end]);
  }
  return total;
}

/* Carries each last report over the gap after it, which uses nothing from after any origin. */
static void carry_forward(const forecast_plan *plan, const double *counts, double *filled) {
  for (size_t time = 0; time < plan->times; time++) {
    const double before = time > 0 ? filled[time - 1] : 0;
    filled[time] = isnan(counts[time]) ? before : counts[time];
  }
}

/* The weighted sums of a window's counts and of the delayed driver on the same dates. */
typedef struct {
  double outcomes, exposure;
} ratio_sums;

static ratio_sums sum_ratio(const forecast_plan *plan, const forecast_window *w,
                            const double *reports, const double *delayed, size_t end) {
  const size_t size = WINDOW_CYCLES * plan->cycle;
  const double memory = pow(plan->constants.ratio_memory, 1 / (double)plan->cycle);
  ratio_sums sums = {0, 0};
  double weight = 1;
  bool current = false;
  for (size_t age = 0; age < size && age < end; age++) {
    const size_t i = size - 1 - age, time = end - 1 - age;
    if (!isnan(reports[time])) {
      current = current || age < 2 * plan->cycle;
      const double used = weight * (w->known[i] && !w->pending[i]);
      sums.outcomes += used * w->counts[i];
      sums.exposure += used * w->pattern[i % plan->cycle] * delayed[time];
    }
    weight *= memory;
  }
  return current ? sums : (ratio_sums){0, 0};
}

void project_ratio(const forecast_plan *plan, const forecast_series *series,
                   const forecast_driver *driver, double *median) {
  const forecast_constants *c = &plan->constants;
  const size_t times = plan->times;
  forecast_window *windows = plan->scratch(plan->regions, sizeof *windows);
  ratio_sums *sums = plan->scratch(plan->regions, sizeof *sums);
  double *filled = plan_doubles(plan, times * plan->regions);
  double *delayed = plan_doubles(plan, times * plan->regions);
  for (size_t g = 0; g < plan->regions; g++) {
    carry_forward(plan, driver->counts + g * times, filled + g * times);
    for (size_t time = 0; time < times; time++) {
      delayed[g * times + time] = delayed_driver(driver, filled + g * times, filled, times, time);
    }
  }
  for (size_t origin = 0; origin < plan->origins; origin++) {
    const size_t end = (size_t)plan->end[origin];
    double all_outcomes = FORECAST_TINY, all_exposure = 1;
    prepare_windows(plan, series, origin, windows);
    for (size_t g = 0; g < plan->regions; g++) {
      sums[g] = sum_ratio(plan, windows + g, driver->counts + g * times, delayed + g * times, end);
      all_outcomes += sums[g].outcomes;
      all_exposure += sums[g].exposure;
    }
    for (size_t g = 0; g < plan->regions; g++) {
      const size_t first = g * plan->rows + plan->first_row[origin];
      const double ratio = (sums[g].outcomes + c->few_cases) /
                           (sums[g].exposure + c->few_cases * all_exposure / all_outcomes);
      const double factor = sums[g].exposure > 0 ? ratio * median_share(c, windows[g].noise) : NAN;
      for (size_t step = 0; step < (size_t)plan->steps[origin]; step++) {
        median[first + step] =
            factor * windows[g].pattern[step % plan->cycle] *
            delayed_driver(driver, filled + g * times, driver->projection + first, end, end + step);
      }
    }
  }
}
