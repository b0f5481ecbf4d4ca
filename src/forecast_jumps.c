#include "forecast_jumps.h"

#include <gsl/gsl_statistics_double.h>

/* What is known of a region so far. Levels are logarithms of a count plus a few cases. */
typedef struct {
  size_t reports;
  double now, reported,
      accepted;               /* this time's level, and the last one before and after trimming */
  double count, count_before; /* the last two accepted counts */
  double change;              /* and the change in level between them */
  double own_variance, noise; /* of changes around the common one, and of reports */
} jump_state;

/* The median change of the regions that have cases. It is shrunk, to 0 for a single region, as each
 * region is itself among them. */
static double common_change(const forecast_plan *plan, const double *counts,
                            const jump_state *states, double *changes) {
  size_t n = 0;
  for (size_t g = 0; g < plan->regions; g++) {
    const double count = counts[g * plan->times];
    if (states[g].reports > 0 && count + states[g].count > 0) {
      changes[n++] = states[g].now - states[g].accepted;
    }
  }
  return n < 2 ? 0 : gsl_stats_median(changes, 1, n) * (double)(n - 1) / (double)n;
}

/* The change in level that a region's `reports` had at this time a year before, or 0. */
static double change_a_year_ago(const forecast_plan *plan, const double *reports, size_t time) {
  const size_t year = (size_t)round(plan->year);
  if (year < 2 || time <= year) {
    return 0;
  }
  const double few = plan->constants.few_cases;
  const double change = log((reports[time - year] + few) / (reports[time - year - 1] + few));
  return isnan(change) ? 0 : change;
}

/* Moves a region on to its new `report`, or as far towards it as is likely. */
static void accept_report(const forecast_constants *c, double report, double common,
                          double seasonal, jump_state *s) {
  if (s->reports == 0) {
    s->reported = s->accepted = s->now;
  }
  const double counting = 2 / (s->count + c->few_cases);
  const double reach = c->jump_limit * sqrt((s->own_variance + c->period_noise) / 2 + counting);
  const double low =
      smaller(s->reported, s->accepted) + smaller(smaller(common, seasonal), 0) - reach;
  const double high =
      larger(s->reported, s->accepted) + larger(larger(common, seasonal), 0) + reach;
  const double level = lsq_clamp(s->now, low, high), change = level - s->accepted;
  const double rate = 1 - c->noise_memory;
  if (s->reports > 0) {
    s->own_variance += rate * (squared(change - common) - s->own_variance);
  }
  if (s->reports > 1) {
    /* Second differences remove the trend. They have three times the variance of first ones. */
    s->noise += rate * (squared(change - s->change) / 3 - s->noise);
  }
  s->change = change;
  s->accepted = level;
  s->reported = s->now;
  s->count = level == s->now ? report : larger(exp(level) - c->few_cases, 0);
  s->reports++;
}

/* Settles the report before `cell`, if it was trimmed. A jump that lasted is restored, and one that
 * did not is removed, so that neither passes for a change in this period. */
static void settle_jump(const double *reports, size_t cell, double count_before,
                        const trimmed_counts *out) {
  if (out->jump[cell - 1] != 0) {
    const double after = out->latest[cell];
    out->counts[cell - 1] =
        lsq_clamp(reports[cell - 1], smaller(count_before, after), larger(count_before, after));
  }
}

void trim_jumps(const forecast_plan *plan, const double *counts, const trimmed_counts *out) {
  const forecast_constants *c = &plan->constants;
  jump_state *states = plan->scratch(plan->regions, sizeof *states);
  double *changes = plan_doubles(plan, plan->regions);
  for (size_t g = 0; g < plan->regions; g++) {
    states[g].own_variance = states[g].noise = c->period_noise;
  }
  for (size_t time = 0; time < plan->times; time++) {
    for (size_t g = 0; g < plan->regions; g++) {
      states[g].now = log(counts[g * plan->times + time] + c->few_cases);
    }
    const double common = common_change(plan, counts + time, states, changes);
    for (size_t g = 0; g < plan->regions; g++) {
      const size_t cell = g * plan->times + time;
      jump_state *s = states + g;
      out->latest[cell] = NAN;
      out->jump[cell] = 0;
      if (!isnan(counts[cell])) {
        const double two_before = s->count_before;
        s->count_before = s->count;
        const double seasonal = change_a_year_ago(plan, counts + g * plan->times, time);
        accept_report(c, counts[cell], common, seasonal, s);
        out->latest[cell] = s->count;
        out->jump[cell] = s->now - s->accepted;
        if (s->reports > 2) {
          settle_jump(counts, cell, two_before, out);
        }
      }
      out->counts[cell] = out->latest[cell];
      out->noise[cell] = s->noise;
    }
  }
}
