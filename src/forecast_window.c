#include "forecast_window.h"

#include <string.h>

#include "tolerances.h"

enum { DAYS = LONGEST_WINDOW, HALF_WEEK = WEEKDAYS / 2 };

static void copy_counts(const forecast_plan *plan, const double *counts, size_t origin,
                        forecast_window *window) {
  const int size = WINDOW_CYCLES * (int)plan->cycle, start = plan->end[origin] - size;
  for (int i = 0; i < size; i++) {
    window->counts[i] = start + i < 0 ? NAN : counts[start + i];
  }
}

/* Unknown days were days without a report, and count as 0, if the report after them is nearer to
 * the cases of all those days than to those of one. The week before says how many that is. */
static void zero_before_batches(forecast_window *window) {
  double *x = window->counts;
  for (int from = 1, to = 1; from < DAYS; from = to + 1) {
    for (to = from; to < DAYS && isnan(x[to]); to++) {
    }
    if (to == DAYS || to - from < 2 || to - from >= WEEKDAYS) {
      continue;
    }
    double cases = 0, days = 0;
    for (int i = from < WEEKDAYS ? 0 : from - WEEKDAYS; i < from; i++) {
      cases += isnan(x[i]) ? 0 : x[i];
      days += !isnan(x[i]);
    }
    if (2 * x[to] * days > cases * (to - from + 2)) {
      memset(x + from, 0, (size_t)(to - from) * sizeof *x);
    }
  }
}

static void add_stand_ins(const forecast_plan *plan, forecast_window *window) {
  const int cycle = (int)plan->cycle, size = WINDOW_CYCLES * cycle;
  double *x = window->counts, total = 0;
  int reports = 0;
  for (int i = 0; i < size; i++) {
    window->known[i] = !isnan(x[i]);
    window->pending[i] = false;
    total += window->known[i] ? x[i] : 0;
    reports += window->known[i];
  }
  if (reports == size) {
    return;
  }
  for (int i = cycle; i < size; i++) {
    x[i] = isnan(x[i]) ? x[i - cycle] : x[i];
  }
  for (int i = size - cycle - 1; i >= 0; i--) {
    x[i] = isnan(x[i]) ? x[i + cycle] : x[i];
  }
  for (int i = 0; i < size; i++) {
    x[i] = isnan(x[i]) ? total / larger(reports, 1) : x[i];
  }
}

void fill_window(const forecast_plan *plan, const double *counts, size_t origin,
                 forecast_window *window) {
  copy_counts(plan, counts, origin, window);
  add_stand_ins(plan, window);
}

/* The mean of the week around each day, or of the nearest whole week. */
static void weekly_means(const double *counts, double *means) {
  for (int i = HALF_WEEK; i < DAYS - HALF_WEEK; i++) {
    const double *week = counts + i - HALF_WEEK;
    means[i] =
        (week[0] + week[1] + week[2] + week[3] + week[4] + week[5] + week[6]) * (1.0 / WEEKDAYS);
  }
  for (int i = 0; i < HALF_WEEK; i++) {
    means[i] = means[HALF_WEEK];
    means[DAYS - 1 - i] = means[DAYS - 1 - HALF_WEEK];
  }
}

/* A region's pattern from its own reports alone, and the noise around it. Recent weeks, and those
 * with enough cases, count for more. */
static void own_pattern(const forecast_constants *c, forecast_window *w) {
  double means[DAYS], ratio[DAYS], weight[DAYS], memory = 1, all_squares = 0, all_mass = 0;
  weekly_means(w->counts, means);
  for (int i = DAYS - 1; i >= 0; i--) {
    ratio[i] = w->counts[i] / larger(means[i], FORECAST_TINY);
    weight[i] = w->known[i] * memory * means[i] / (means[i] + c->enough_cases);
    memory *= i % WEEKDAYS == 0 ? c->pattern_memory : 1;
  }
  for (int day = 0; day < WEEKDAYS; day++) {
    double mass = FORECAST_TINY, total = FORECAST_TINY, squares = 0;
    for (int i = day; i < DAYS; i += WEEKDAYS) {
      mass += weight[i];
      total += weight[i] * ratio[i];
    }
    w->pattern[day] = total / mass;
    for (int i = day; i < DAYS; i += WEEKDAYS) {
      squares += weight[i] * squared(ratio[i] - w->pattern[day]);
    }
    w->mass[day] = mass;
    w->variance[day] = squares;
    all_squares += squares;
    all_mass += mass;
  }
  /* A noise of 1 counts as one report, and the region's noise as half of one for each day. */
  w->noise = (all_squares + 1) / (all_mass + 1);
  for (int day = 0; day < WEEKDAYS; day++) {
    w->variance[day] = (w->variance[day] + w->noise / 2) / (w->mass[day] + 0.5);
  }
}

/* Shrinks a region's pattern towards the `common` one by the ratio of variances, as in empirical
 * Bayes. A region that clearly reports on other days than the rest keeps its own. */
static void shrink_pattern(const forecast_constants *c, const double *common, forecast_window *w) {
  double sampling[WEEKDAYS], distance = 0, total = 0;
  for (int day = 0; day < WEEKDAYS; day++) {
    sampling[day] = w->variance[day] / w->mass[day];
    distance += (squared(w->pattern[day] - common[day]) - sampling[day]) / WEEKDAYS;
  }
  const double prior_variance = c->pattern_spread + larger(distance, 0) / 2;
  for (int day = 0; day < WEEKDAYS; day++) {
    const double own_weight = prior_variance / (prior_variance + sampling[day]);
    w->pattern[day] = common[day] + own_weight * (w->pattern[day] - common[day]);
    total += w->pattern[day];
  }
  for (int day = 0; day < WEEKDAYS; day++) {
    w->pattern[day] *= WEEKDAYS / total;
  }
}

/* Days of zero on which enough cases were due are days without a report. The report that ends such
 * a run, if it comes within a week, is shared out over it by the pattern. A run that has not ended
 * is pending. So a region that starts to report once a week keeps its level. */
static void share_out_batches(const forecast_constants *c, forecast_window *w) {
  double *x = w->counts;
  for (int from = 0, to = 0; from < DAYS; from = to + 1) {
    double skipped = 0;
    for (to = from; to < DAYS && x[to] == 0; to++) {
      skipped += w->pattern[to % WEEKDAYS];
    }
    if (to == from || to - from >= WEEKDAYS) {
      continue;
    }
    double level = 0;
    if (to < DAYS) {
      level = w->known[to] * x[to] / (skipped + w->pattern[to % WEEKDAYS] + FORECAST_TINY);
    } else {
      for (int i = from - WEEKDAYS; i < from; i++) {
        level += x[i] / WEEKDAYS;
      }
    }
    for (int i = from; level * skipped > c->enough_cases && i <= to && i < DAYS; i++) {
      x[i] = level * w->pattern[i % WEEKDAYS];
      w->pending[i] = to == DAYS;
    }
  }
}

/* Pulls backlogs and short reports towards what their week and the pattern suggest. */
static void trim_reports(const forecast_constants *c, forecast_window *w) {
  double reports[DAYS], means[DAYS];
  memcpy(reports, w->counts, sizeof reports);
  weekly_means(reports, means);
  for (int i = 0; i < DAYS; i++) {
    const double multiple = w->pattern[i % WEEKDAYS];
    const double other_days = larger(WEEKDAYS * means[i] - reports[i], 0) * (1.0 / (WEEKDAYS - 1));
    const double before = reports[i < WEEKDAYS ? i + WEEKDAYS : i - WEEKDAYS];
    const double after = reports[i < DAYS - WEEKDAYS ? i + WEEKDAYS : i - WEEKDAYS];
    /* On a day that regularly carries several days' cases, a large report is no outlier. */
    const double usual =
        larger(other_days * larger(multiple, 1), multiple > c->outlier ? larger(before, after) : 0);
    const double least = smaller(other_days * multiple, before) / c->outlier - c->few_cases;
    w->counts[i] = larger(smaller(reports[i], c->outlier * (usual + c->few_cases)), least);
  }
}

static void split_weekdays(const forecast_plan *plan, forecast_window *windows) {
  const forecast_constants *c = &plan->constants;
  double common[WEEKDAYS] = {0}, total_precision = 0;
  for (size_t g = 0; g < plan->regions; g++) {
    own_pattern(c, windows + g);
    const double precision = 1 / (windows[g].noise + c->least_noise);
    total_precision += precision;
    for (int day = 0; day < WEEKDAYS; day++) {
      common[day] += precision * windows[g].pattern[day];
    }
  }
  for (int day = 0; day < WEEKDAYS; day++) {
    common[day] = (common[day] + c->flat_pattern) / (total_precision + c->flat_pattern);
  }
  for (size_t g = 0; g < plan->regions; g++) {
    shrink_pattern(c, common, windows + g);
    share_out_batches(c, windows + g);
    trim_reports(c, windows + g);
  }
}

void prepare_windows(const forecast_plan *plan, const forecast_series *series, size_t origin,
                     forecast_window *windows) {
  plan->poll();
  for (size_t g = 0; g < plan->regions; g++) {
    const size_t last = g * plan->times + (size_t)plan->end[origin] - 1;
    copy_counts(plan, series->counts + g * plan->times, origin, windows + g);
    if (plan->cycle == WEEKDAYS) {
      zero_before_batches(windows + g);
    } else {
      windows[g].counts[WINDOW_CYCLES - 1] = series->latest[last];
      windows[g].pattern[0] = 1;
      windows[g].noise = series->noise[last];
    }
    add_stand_ins(plan, windows + g);
  }
  if (plan->cycle == WEEKDAYS) {
    split_weekdays(plan, windows);
  }
}
