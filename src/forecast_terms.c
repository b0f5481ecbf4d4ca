#include "forecast_terms.h"

#include <string.h>

#include "tolerances.h"

/* The level's terms count in full after half a year, and at least this many periods. */
enum { LEVEL_PERIODS = 26 };

static double zero_if_unknown(double x) {
  return isnan(x) ? 0 : x;
}

static size_t first_report(const forecast_plan *plan, const double *counts) {
  size_t time = 0;
  while (time + 1 < plan->times && isnan(counts[time])) {
    time++;
  }
  return time;
}

/* A region's root `back` periods before `time`, or at the start. */
static double root_before(const forecast_plan *plan, const forecast_states *states, size_t region,
                          size_t time, size_t back) {
  const size_t then = time >= states->start + back ? time - back : states->start;
  return states->region[then * plan->regions + region].settled;
}

/* A region's roots, scales and precisions. The scale is the highest mean of three periods so far,
 * or a count that is above that. */
static void scale_region(const forecast_plan *plan, const forecast_series *series, size_t region,
                         const forecast_states *states) {
  const forecast_constants *c = &plan->constants;
  const double *counts = series->counts + region * plan->times;
  const double *latest = series->latest + region * plan->times;
  double before = to_root(zero_if_unknown(counts[first_report(plan, counts)])), two_before = before;
  double highest = to_root(c->enough_cases), seen = 0;
  for (size_t time = states->start; time < plan->times; time++) {
    region_state *s = states->region + time * plan->regions + region;
    const bool known = !isnan(counts[time]);
    const double root = known ? to_root(latest[time]) : before;
    seen += known;
    highest = larger(highest, (root + before + two_before) / 3);
    s->root = root;
    s->settled = known ? to_root(counts[time]) : before;
    two_before = before;
    before = s->settled;
    s->scale = larger(highest, root);
    const double counting_variance = 1 / squared(4 * root * s->scale);
    s->weight = known / (counting_variance + squared(c->rough));
    s->seasonal = lsq_clamp(12 * (seen / plan->year - 1), 0, 1);
  }
}

/* A Gaussian kernel reaches 2.5 widths to either side, and at most a quarter of a year. */
static size_t kernel_reach(const forecast_plan *plan, double width) {
  return (size_t)smaller(ceil(2.5 * width), floor(plan->year / 4));
}

/* The weighted sums of the `n` values `x` around each time of year in earlier years. */
static void sum_earlier_years(const forecast_plan *plan, const double *x, size_t n, double width,
                              double *smooth, size_t length, double *sums) {
  const size_t reach = kernel_reach(plan, width);
  /* smooth[i] is centred on x[i - reach]. */
  memset(smooth, 0, (n + 2 * reach) * sizeof *smooth);
  for (size_t j = 0; j <= 2 * reach; j++) {
    const double kernel = exp(-squared(((double)j - (double)reach) / width) / 2);
    for (size_t i = 0; i < n; i++) {
      smooth[i + j] += kernel * x[i];
    }
  }
  for (size_t years = 1; (double)years * plan->year < (double)(length + reach); years++) {
    const size_t shift = (size_t)round((double)years * plan->year) - reach;
    for (size_t i = 0; i < n + reach && i + shift < length; i++) {
      sums[i + shift] += smooth[i];
    }
  }
}

/* The mean root of earlier years, smoothed by a kernel of `width` periods, as a matrix like
 * `season`. Each region has its own, so both hemispheres can share a panel. */
static double *earlier_years(const forecast_plan *plan, const forecast_states *states,
                             double width) {
  const size_t start = states->start, n = plan->times - start, length = states->length;
  double *means = plan_doubles(plan, length * plan->regions), *total = plan_doubles(plan, length);
  double *x = plan_doubles(plan, n),
         *smooth = plan_doubles(plan, n + 2 * kernel_reach(plan, width));
  for (size_t i = 0; i < n; i++) {
    x[i] = 1;
  }
  sum_earlier_years(plan, x, n, width, smooth, length - start, total + start);
  for (size_t g = 0; g < plan->regions; g++) {
    double *own = means + g * length;
    for (size_t i = 0; i < n; i++) {
      x[i] = states->region[(start + i) * plan->regions + g].settled;
    }
    sum_earlier_years(plan, x, n, width, smooth, length - start, own + start);
    for (size_t time = 0; time < length; time++) {
      own[time] = total[time] > 0 ? own[time] / total[time] : NAN;
    }
  }
  return means;
}

/* What is remembered of a region, or of all together, from one time to the next. */
typedef struct {
  double mean_root, roughness; /* the latter is the mean square of second differences */
  double second_difference;
} running_state;

/* The share of a change that stands out, after the roughness has taken in its second difference. */
static double update_reliability(const forecast_constants *c, size_t age, double second_difference,
                                 running_state *running) {
  const double rate = 1 - sqrt(c->noise_memory);
  running->roughness =
      age < 2 ? squared(c->rough)
              : running->roughness + rate * (squared(second_difference) - running->roughness);
  return 1 / (1 + running->roughness / squared(c->rough));
}

/* The means over the regions that are not themselves terms. */
typedef struct {
  double level, before, old;
} pooled_state;

/* Sets each region's terms at `time`, and their means in its common state. */
static pooled_state pool_regions(const forecast_plan *plan, const forecast_states *states,
                                 const double *smooth_season, size_t time, running_state *running) {
  region_state *regions = states->region + time * plan->regions;
  double *common = states->common[time].terms, total = FORECAST_TINY;
  const double new_share = 1 / smaller((double)(time - states->start + 1), plan->year);
  for (size_t g = 0; g < plan->regions; g++) {
    total += regions[g].weight;
  }
  pooled_state pooled = {0, 0, 0};
  for (size_t g = 0; g < plan->regions; g++) {
    region_state *s = regions + g;
    const size_t cell = g * states->length + time;
    const double one = root_before(plan, states, g, time, 1);
    const double two = root_before(plan, states, g, time, 2);
    const double four = root_before(plan, states, g, time, 4);
    const double eight = root_before(plan, states, g, time, 8);
    const double usual = time > 0 ? states->season[cell] - states->season[cell - 1] : 0;
    const double per_scale = 1 / s->scale;
    s->weight /= total;
    running[g].mean_root += new_share * (s->root - running[g].mean_root);
    running[g].second_difference = (s->root - 2 * one + two) * per_scale;
    s->terms[OWN_LAST] = (s->root - one) * per_scale;
    s->terms[OWN_OLD] = (four - eight) * per_scale;
    s->terms[OWN_GAP] = zero_if_unknown(smooth_season[cell] - s->root) * s->seasonal * per_scale;
    const double weight = s->weight * per_scale;
    common[COMMON_LAST] += s->weight * s->terms[OWN_LAST];
    common[COMMON_GAP] += s->weight * s->terms[OWN_GAP];
    common[COMMON_EARLIER] += weight * (two - four) / 2;
    common[COMMON_LEVEL] += weight * (s->root - running[g].mean_root);
    common[COMMON_USUAL] += weight * zero_if_unknown(usual) * s->seasonal;
    pooled.level += weight * s->root;
    pooled.before += weight * (one - two);
    pooled.old += s->weight * s->terms[OWN_OLD];
  }
  return pooled;
}

/* Every term at `time` but the seasonal ones. `running` has the regions and then all together. */
static void describe_time(const forecast_plan *plan, const forecast_states *states,
                          const double *smooth_season, size_t time, running_state *running) {
  const forecast_constants *c = &plan->constants;
  const pooled_state pooled = pool_regions(plan, states, smooth_season, time, running);
  const size_t age = time - states->start;
  double *common = states->common[time].terms;
  const double last = common[COMMON_LAST], growth = (2 * last + pooled.before) / 3;
  const double bend = last - pooled.before;
  const double reliability = update_reliability(c, age, bend, running + plan->regions);
  /* The level says little about the future until there is enough to compare it with. */
  const double tried = smaller((double)(age + 1) / larger(plan->year / 2, LEVEL_PERIODS), 1);
  common[COMMON_CLEAR] = last * reliability;
  common[COMMON_LEVEL] *= tried;
  common[COMMON_HIGH] = tried * larger(pooled.level - c->high_level, 0);
  common[COMMON_RISE] = larger(growth, 0);
  common[COMMON_RISE_BY_LEVEL] = larger(growth, 0) * common[COMMON_LEVEL];
  common[COMMON_FALL_BY_LEVEL] = smaller(growth, 0) * common[COMMON_LEVEL];
  states->common[time].weight = sqrt(pooled.level) * reliability;
  for (size_t g = 0; g < plan->regions; g++) {
    double *own = states->region[time * plan->regions + g].terms;
    own[OWN_LAST] -= last;
    own[OWN_OLD] -= pooled.old;
    own[OWN_GAP] -= common[COMMON_GAP];
    own[OWN_CLEAR] = own[OWN_LAST] *
                     update_reliability(c, age, running[g].second_difference - bend, running + g);
  }
}

forecast_states describe_counts(const forecast_plan *plan, const forecast_series *series) {
  const forecast_constants *c = &plan->constants;
  forecast_states states = {.start = plan->times - 1,
                            .region =
                                plan->scratch(plan->times * plan->regions, sizeof(region_state)),
                            .common = plan->scratch(plan->times, sizeof(common_state)),
                            .length = plan->times + (size_t)ceil(plan->year),
                            .reach = kernel_reach(plan, c->holiday_width)};
  for (size_t g = 0; g < plan->regions; g++) {
    const size_t first = first_report(plan, series->counts + g * plan->times);
    states.start = first < states.start ? first : states.start;
  }
  for (size_t g = 0; g < plan->regions; g++) {
    scale_region(plan, series, g, &states);
  }
  states.season = earlier_years(plan, &states, c->holiday_width);
  const double *smooth_season = earlier_years(plan, &states, c->season_width / plan->period);
  running_state *running = plan->scratch(plan->regions + 1, sizeof *running);
  for (size_t time = states.start; time < plan->times; time++) {
    describe_time(plan, &states, smooth_season, time, running);
  }
  return states;
}

/* The periods from a time to the place in `season` that stands for `horizon` periods later. Beyond
 * nearly a year, last year's counts would not all be known yet, so it goes back whole years. */
static ptrdiff_t season_offset(const forecast_plan *plan, const forecast_states *states,
                               size_t horizon) {
  const double beyond = (double)(horizon + states->reach + 1) - floor(plan->year);
  return (ptrdiff_t)horizon - (ptrdiff_t)round(ceil(larger(beyond, 0) / plan->year) * plan->year);
}

static double season_at(const forecast_states *states, size_t region, ptrdiff_t place) {
  return place < 0 ? NAN : states->season[region * states->length + (size_t)place];
}

double earlier_root(const forecast_plan *plan, const forecast_states *states, size_t region,
                    size_t time, size_t horizon) {
  return season_at(states, region, (ptrdiff_t)time + season_offset(plan, states, horizon));
}

void set_horizon(const forecast_plan *plan, size_t horizon, const forecast_states *states) {
  const ptrdiff_t offset = season_offset(plan, states, horizon);
  for (size_t time = states->start; time < plan->times; time++) {
    region_state *regions = states->region + time * plan->regions;
    double common = 0;
    for (size_t g = 0; g < plan->regions; g++) {
      const double change =
          season_at(states, g, (ptrdiff_t)time + offset) - season_at(states, g, (ptrdiff_t)time);
      regions[g].terms[OWN_SEASON] =
          zero_if_unknown(change) * regions[g].seasonal / regions[g].scale;
      common += regions[g].weight * regions[g].terms[OWN_SEASON];
    }
    for (size_t g = 0; g < plan->regions; g++) {
      regions[g].terms[OWN_SEASON] -= common;
    }
    states->common[time].terms[COMMON_SEASON] = common;
  }
}
