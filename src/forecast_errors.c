#include "forecast_errors.h"

#include <gsl/gsl_math.h>

#include "forecast_window.h"
#include "tolerances.h"

/* The relative variance that the trend's own error has at a step. */
static double trend_variance(const forecast_plan *plan, size_t step) {
  const double weeks = (double)(step + 1) * plan->period / WEEKDAYS;
  return squared(plan->constants.trend_error + plan->constants.trend_drift * weeks);
}

/* The rest of a projection's relative variance: of reports, of counting and between the members. */
static double report_variance(const forecast_constants *c, const projection_parts *parts,
                              size_t cell) {
  const double per_case = 1 / (parts->median[cell] + 1);
  /* A weekday with few reports is the noisier for it. */
  const double noise = parts->noise[cell] * sqrt((parts->smooth[cell] + 1) * per_case);
  const double spread = parts->spread ? parts->spread[cell] : 0;
  return c->noise_share * noise + c->poisson_share * per_case + c->spread_share * spread;
}

/* A jump that was trimmed is as likely to be real as not. A fall is at most the whole count. */
static double jump_variance(const forecast_plan *plan, const projection_parts *parts, size_t region,
                            size_t origin) {
  const size_t cell = region * plan->times + (size_t)plan->end[origin] - 1;
  const double jump = parts->jump ? parts->jump[cell] : 0;
  return squared((jump < 0 ? expm1(jump) : jump) / 2);
}

/* One region's standardised errors. They weigh more where it was expected to have many cases for
 * it, as those are the forecasts that matter, and zeros forecast as zeros say nothing. */
static void standardise(const forecast_plan *plan, const double *counts,
                        const projection_parts *parts, const double *trend, size_t region,
                        const calibration *out) {
  const forecast_constants *c = &plan->constants;
  double highest = 0;
  for (size_t time = (size_t)plan->end[0] - 1; time < plan->times; time++) {
    highest = larger(counts[time], highest);
  }
  for (size_t origin = 0; origin < plan->origins; origin++) {
    const size_t seen = is_ready(plan, counts, origin) ? steps_seen(plan, origin, plan->times) : 0;
    const double jump = jump_variance(plan, parts, region, origin);
    for (size_t step = 0; step < seen; step++) {
      const size_t cell = region * plan->rows + plan->first_row[origin] + step;
      const double observed = counts[(size_t)plan->end[origin] + step];
      if (!isnan(observed)) {
        const double smooth = parts->smooth[cell];
        const double error = 3 * (cbrt((observed + 1) / (parts->median[cell] + 1)) - 1);
        const double size = sqrt(report_variance(c, parts, cell) + jump + trend[step]);
        out->errors[cell] = lsq_clamp(error / size, -c->largest_error, c->largest_error);
        out->weights[cell] =
            smooth / (smooth + c->few_cases) * sqrt(smaller((smooth + 1) / (highest + 1), 1));
      }
    }
  }
}

/* A weighted sum of absolute errors. */
typedef struct {
  double total, weight;
} error_sum;

static void add_errors(error_sum *sum, error_sum more, double factor) {
  sum->total += factor * more.total;
  sum->weight += factor * more.weight;
}

/* The mean, where the `prior` one counts as `worth` origins. */
static double mean_error(error_sum sum, double prior, double worth) {
  return (sum.total + worth * prior) / (sum.weight + worth);
}

/* The errors of a region from an origin in the steps `from` to before `to`, as one observation. */
static error_sum errors_in(const forecast_plan *plan, const calibration *out, size_t region,
                           size_t origin, size_t from, size_t to) {
  error_sum sum = {0, 0};
  for (size_t step = from; step < to && step < (size_t)plan->steps[origin]; step++) {
    const size_t cell = region * plan->rows + plan->first_row[origin] + step;
    sum.total += out->weights[cell] * fabs(out->errors[cell]);
    sum.weight += out->weights[cell];
  }
  return (error_sum){sum.total / (double)(to - from), sum.weight / (double)(to - from)};
}

/* The long-run errors of all regions in some steps. The regions' errors move together, so one
 * origin is worth only a few observations. */
static error_sum pooled_errors(const forecast_plan *plan, const calibration *out, size_t from,
                               size_t to) {
  const forecast_constants *c = &plan->constants;
  error_sum pooled = {0, 0};
  double fading = 1;
  for (size_t origin = plan->origins - 1; origin-- > 0;) {
    error_sum sum = {0, 0};
    for (size_t g = 0; g < plan->regions; g++) {
      add_errors(&sum, errors_in(plan, out, g, origin, from, to), 1);
    }
    fading *= c->error_memory;
    add_errors(&pooled, sum, fading / (1 + sum.weight / c->origin_worth));
  }
  return pooled;
}

/* Each region's recent mean error, shrunk towards that of all regions, and then half-way, in ratio,
 * to the `long_run` one. */
static double *region_factors(const forecast_plan *plan, const calibration *out, double long_run) {
  const forecast_constants *c = &plan->constants;
  error_sum *own = plan->scratch(plan->regions, sizeof *own), all = {0, 0};
  for (size_t g = 0; g < plan->regions; g++) {
    double fading = 1;
    for (size_t origin = plan->origins - 1; origin-- > 0;) {
      fading *= c->own_memory;
      add_errors(own + g, errors_in(plan, out, g, origin, 0, plan->scored_steps), fading);
    }
    add_errors(&all, own[g], 1);
  }
  const double recent = mean_error(all, long_run, 1);
  double *factors = plan_doubles(plan, plan->regions);
  for (size_t g = 0; g < plan->regions; g++) {
    factors[g] = sqrt(long_run / recent) * mean_error(own[g], recent, 1);
  }
  return factors;
}

/* The cases that came lately where under one in a cycle was expected, beyond that expectation. An
 * outbreak counts as `enough_cases`. Beforehand, one stray case is assumed in a window. */
static stray_cases find_strays(const forecast_plan *plan, const double *counts,
                               const projection_parts *parts) {
  const forecast_constants *c = &plan->constants;
  double cases = 1, squares = 1, periods = WINDOW_CYCLES * (double)plan->cycle, fading = 1;
  for (size_t origin = plan->origins - 1; origin-- > 0;) {
    const size_t seen = steps_seen(plan, origin, plan->times);
    fading *= sqrt(c->own_memory);
    for (size_t g = 0; g < plan->regions; g++) {
      const double *own = counts + g * plan->times;
      const double *expected = parts->smooth + g * plan->rows + plan->first_row[origin];
      for (size_t step = 0; step < seen && step < plan->scored_steps; step++) {
        const double observed = own[(size_t)plan->end[origin] + step];
        if (expected[step] * (double)plan->cycle < 1 && !isnan(observed)) {
          const double weight = fading * (double)plan->cycle / (double)plan->scored_steps;
          cases += weight * (smaller(observed, c->enough_cases) - expected[step]);
          squares += weight * squared(smaller(observed, c->enough_cases));
          periods += weight;
        }
      }
    }
  }
  return (stray_cases){larger(cases, 1) / periods, squares / periods};
}

void calibrate(const forecast_plan *plan, const double *counts, const projection_parts *parts,
               calibration *out) {
  const forecast_constants *c = &plan->constants;
  const size_t today = plan->origins - 1, horizon = (size_t)plan->steps[today];
  const size_t longest = horizon > plan->scored_steps ? horizon : plan->scored_steps;
  double *trend = plan_doubles(plan, longest);
  for (size_t step = 0; step < longest; step++) {
    trend[step] = trend_variance(plan, step);
  }
  for (size_t g = 0; g < plan->regions; g++) {
    standardise(plan, counts + g * plan->times, parts, trend, g, out);
  }
  const error_sum scored = pooled_errors(plan, out, 0, plan->scored_steps);
  const double long_run = mean_error(scored, 1, c->prior_origins);
  const double *factors = region_factors(plan, out, long_run);
  double at_step = long_run;
  for (size_t step = 0; step < horizon; step++) {
    /* A further step has its own errors over the last cycle, and leans on the step before. */
    if (step >= plan->scored_steps) {
      const error_sum own = pooled_errors(plan, out, step + 1 - plan->cycle, step + 1);
      at_step = mean_error(own, at_step, c->prior_origins);
    }
    for (size_t g = 0; g < plan->regions; g++) {
      const size_t cell = g * plan->rows + plan->first_row[today] + step;
      const double lasting = trend[step] + jump_variance(plan, parts, g, today);
      const double variance = lasting + report_variance(c, parts, cell);
      out->scale[g * horizon + step] = sqrt(variance) * factors[g] * at_step / long_run;
      out->persistent[g * horizon + step] =
          lasting / larger(variance, lasting + 1 / (parts->median[cell] + FORECAST_TINY));
    }
  }
  out->stray = find_strays(plan, counts, parts);
}

/* Mixes the quantiles of a negative binomial into `quantiles`, with a `weight`. Its mean and
 * variance are those of the projected cases plus the stray ones. */
static void mix_few_cases(const quantile_request *request, double median, double scale,
                          double weight, size_t stride, double *quantiles) {
  /* The scale is a mean absolute error, and a normal variance is pi / 2 times its square. */
  const double overdispersion = lsq_clamp(squared(scale) * M_PI_2 - 1 / (median + 1),
                                          FEW_CASES_LEAST_EXCESS, FEW_CASES_MOST_EXCESS);
  const double projected = median * (1 + overdispersion / 4),
               mean = projected + request->stray.mean;
  const double excess = overdispersion * squared(projected) +
                        larger(request->stray.square - request->stray.mean, 0) + FORECAST_TINY;
  const double size = squared(mean) / excess, ratio = excess / (mean + excess);
  double count = 0, probability = exp(size * log1p(-ratio)), cumulative = probability;
  for (size_t j = 0; j < request->count; j++) {
    while (cumulative < request->level[j] && probability > 0 && count < FEW_CASES_MOST) {
      probability *= ratio * (count + size) / (count + 1);
      cumulative += probability;
      count++;
    }
    quantiles[j * stride] += weight * (count - quantiles[j * stride]);
  }
}

void count_quantiles(const quantile_request *request, double median, double scale, size_t stride,
                     double *quantiles) {
  for (size_t j = 0; j < request->count; j++) {
    const double growth = larger(1 + scale * request->shock[j] / 3, 0);
    quantiles[j * stride] = larger((median + 1) * growth * growth * growth - 1, 0);
  }
  if (!request->whole) {
    return;
  }
  const double weight = 1 / (1 + squared(median / request->few_cases));
  if (weight > FEW_CASES_LEAST_WEIGHT) {
    mix_few_cases(request, median, scale, weight, stride, quantiles);
  }
  for (size_t j = 0; j < request->count; j++) {
    quantiles[j * stride] = nearbyint(quantiles[j * stride]);
  }
}
