#include "nowcast_trend.h"

#include <math.h>

#include "lsq.h"

running_trend running_trend_start(const nowcast_problem *p) {
  const nowcast_constants *k = &p->constants;
  running_trend trend = {
      .p = p, .level = nowcast_doubles(p, p->regions), .variance = nowcast_doubles(p, p->regions)};
  const size_t cycle = (size_t)p->cycle;
  double mean[WEEKDAYS] = {0}, days[WEEKDAYS] = {0}, all = 0;
  for (size_t r = 0; r < p->regions; r++) {
    trend.level[r] = NAN;
    trend.variance[r] = 1;
    /* The last two weeks are left out, as they are far from complete. */
    for (size_t t = 0; t + 2 * cycle < p->times; t++) {
      const double y = p->now[r * p->times + t];
      mean[t % cycle] += isnan(y) ? 0 : y;
      days[t % cycle] += !isnan(y);
    }
  }
  for (size_t day = 0; day < cycle; day++) {
    mean[day] = (mean[day] + k->informative_count) / (days[day] + 1);
    all += mean[day] / (double)cycle;
  }
  for (size_t day = 0; day < cycle; day++) {
    const double weeks = days[day] / (double)p->regions, trust = weeks / (weeks + k->flat_weeks);
    trend.weekday[day] = fmax(1 + trust * (mean[day] / all - 1), k->least_weekday);
  }
  return trend;
}

bool is_spike(const nowcast_problem *p, const double *final, const double *expected, size_t cell) {
  const nowcast_constants *k = &p->constants;
  const size_t later = cell + (size_t)p->cycle;
  return cell % p->times + (size_t)p->cycle < p->times &&
         final[cell] > k->spike * (fmax(expected[cell], final[later]) + k->informative_count);
}

/* A region's time at a step, or the number of times if it has none. */
static size_t time_at(const nowcast_problem *p, size_t region, size_t step) {
  const size_t missed = (size_t)p->missed[region];
  return step >= missed && step - missed < p->times ? step - missed : p->times;
}

void running_trend_step(running_trend *trend, size_t step, const double *final, const double *scale,
                        double *expected) {
  const nowcast_constants *k = &trend->p->constants;
  const nowcast_problem *p = trend->p;
  const double carried = exp(k->growth_damping * trend->growth);
  double before = k->informative_count, after = k->informative_count;
  for (size_t r = 0; r < p->regions; r++) {
    const size_t t = time_at(p, r, step);
    if (t == p->times) {
      continue;
    }
    const double weekday = trend->weekday[t % (size_t)p->cycle];
    const double count = final[r * p->times + t], y = count / weekday;
    const double prior = trend->level[r] * carried;
    const double variance = trend->variance[r] + k->level_variance;
    const bool unusable = isnan(y) || is_spike(p, final, expected, r * p->times + t);
    if (unusable || isnan(prior)) {
      trend->level[r] = unusable ? prior : y;
      continue;
    }
    const double error = scale[r * p->times + t] / (count + 1);
    const double noise =
        1 / (fmax(prior, y) * weekday + 1) + k->count_variance * p->cycle + error * error;
    const double gain = variance / (variance + noise);
    before += trend->level[r];
    trend->level[r] = prior + gain * (y - prior);
    trend->variance[r] = variance * (1 - gain);
    after += trend->level[r];
  }
  const double memory = pow(k->growth_memory, 1.0 / p->cycle),
               steepest = k->steepest_growth / p->cycle;
  trend->growth =
      memory * trend->growth + (1 - memory) * lsq_clamp(log(after / before), -steepest, steepest);
  const double onward = exp(k->growth_damping * trend->growth);
  for (size_t r = 0; r < p->regions; r++) {
    const size_t next = time_at(p, r, step) + 1;
    if (next < p->times) {
      expected[r * p->times + next] =
          trend->level[r] * (onward * trend->weekday[next % (size_t)p->cycle]);
    }
  }
}
