#include "nowcast_errors.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

#include "lsq.h"

/* The prior's points among the errors. */
enum { PRIOR_ERRORS = 39 };

error_buffers new_error_buffers(const nowcast_problem *p) {
  const size_t counts = p->versions * p->regions;
  const error_buffers buffers = {.long_run = p->scratch(p->regions, sizeof(skill_sums)),
                                 .recent = p->scratch(p->regions, sizeof(skill_sums)),
                                 .version_errors = nowcast_doubles(p, p->versions),
                                 .version_weights = nowcast_doubles(p, p->versions),
                                 .older = nowcast_doubles(p, counts),
                                 .values = nowcast_doubles(p, counts + PRIOR_ERRORS),
                                 .weights = nowcast_doubles(p, counts + PRIOR_ERRORS)};
  for (size_t i = 0; i < counts; i++) {
    buffers.older[i] = NAN;
  }
  return buffers;
}

static void add_skill(skill_sums *sums, double weight, skill_sums more) {
  sums->saved += weight * more.saved;
  sums->moved += weight * more.moved;
}

/* The skill of a region's `own` corrections, together with those of `all` regions at the weight
 * `prior`. Without any correction it is `untried`. */
static double skill_of(skill_sums own, skill_sums all, double prior, double untried) {
  add_skill(&own, prior, all);
  return own.moved > 0 ? own.saved / own.moved : untried;
}

void judge_corrections(const nowcast_problem *p, const past_count *counts, size_t n,
                       const error_buffers *buffers, double *kept) {
  const nowcast_constants *k = &p->constants;
  skill_sums all_long_run = {0, 0}, all_recent = {0, 0};
  double versions = 0, regions = 0;
  memset(buffers->long_run, 0, p->regions * sizeof(skill_sums));
  memset(buffers->recent, 0, p->regions * sizeof(skill_sums));
  for (size_t i = 0, in_region = 0; i < n; i++) {
    const past_count *c = counts + i;
    in_region = i > 0 && c->region == counts[i - 1].region ? in_region + 1 : 1;
    regions += in_region == 1;
    versions = fmax(versions, (double)in_region);
    if (c->reported > k->outlying_report * (c->final + k->informative_count)) {
      continue;
    }
    /* Only revisions that have been seen can speak for a correction. */
    const double move = c->median - c->reported;
    const double due = lsq_clamp(move - (c->final - c->now), fmin(move, 0), fmax(move, 0));
    const double seen = c->now - c->reported;
    const skill_sums skill = {.saved = fabs(seen) - fabs(seen - due), .moved = fabs(due)};
    const double lately =
        pow(pow(k->skill_memory, 1.0 / p->cycle) / k->delay_memory, (double)c->back);
    /* A count weighs by the root of its size, and an overshoot no more than a correction that
     * holds. */
    const double size = sqrt(c->final + 1) / (fmax(c->final, c->median) + 1);
    const double weight = c->weight * size;
    add_skill(buffers->long_run + c->region, weight, skill);
    add_skill(&all_long_run, weight, skill);
    add_skill(buffers->recent + c->region, weight * lately, skill);
    add_skill(&all_recent, weight * lately, skill);
  }
  const double prior = k->skill_prior / fmax(regions, 1);
  for (size_t r = 0; r < p->regions; r++) {
    const double long_run = skill_of(buffers->long_run[r], all_long_run, prior, 0);
    const double recent = skill_of(buffers->recent[r], all_recent, prior, 1);
    /* A correction that has nearly always helped outlasts one recent failure. */
    const double judged = fmin(long_run, recent + pow(fmax(long_run, 0), k->long_run_power));
    const double trust = lsq_clamp(judged / k->full_skill, 0, 1);
    kept[r] = trust * versions / (versions + k->untried_versions);
  }
}

static double standardised_error(const past_count *c) {
  return (c->final - c->median) / c->scale;
}

/* A recent version's errors are not yet all seen, and a count near 0 says little about a shape. */
static double error_weight(const nowcast_problem *p, const past_count *c) {
  const nowcast_constants *k = &p->constants;
  const double cycles = (double)c->back / p->cycle;
  const double seen = 1 - pow(k->unseen_errors, (double)c->back / sqrt(p->cycle));
  const double size = (c->median + k->least_mean) / (c->median + k->informative_count / 3.0);
  return c->weight * pow(k->error_memory, cycles) / pow(k->delay_memory, (double)c->back) * seen *
         size;
}

void add_error_products(const nowcast_problem *p, const past_count *counts, size_t n,
                        const error_buffers *buffers, error_products *sums) {
  const nowcast_constants *k = &p->constants;
  double *total = buffers->version_errors, *weights = buffers->version_weights;
  memset(total, 0, p->versions * sizeof *total);
  memset(weights, 0, p->versions * sizeof *weights);
  for (const past_count *c = counts; c < counts + n; c++) {
    const double error = lsq_clamp(standardised_error(c), -k->largest_paired, k->largest_paired);
    const double weight = error_weight(p, c);
    const size_t version = c->back - 1;
    double *before = buffers->older + c->region * p->versions + version;
    sums->squares += weight * error * error;
    sums->weight += weight;
    sums->regions += weight * error * total[version];
    sums->regions_weight += weight * weights[version];
    total[version] += weight * error;
    weights[version] += weight;
    sums->ages += isnan(*before) ? 0 : weight * error * *before;
    sums->ages_weight += isnan(*before) ? 0 : weight;
    *before = error;
  }
}

/* The quantile at a `level` of sorted values, given the share of the weight up to the middle of
 * each. */
static double quantile_at(const double *values, const double *reached, size_t n, double level) {
  size_t above = 0;
  for (size_t step = n; step > 0; step /= 2) {
    while (above + step <= n && reached[above + step - 1] < level) {
      above += step;
    }
  }
  if (above == 0 || above == n) {
    return values[above == 0 ? 0 : n - 1];
  }
  const double part = (level - reached[above - 1]) / (reached[above] - reached[above - 1]);
  return values[above - 1] + part * (values[above] - values[above - 1]);
}

void error_shape(const nowcast_problem *p, const past_count *counts, size_t n,
                 const error_buffers *buffers, bool has_older, double *shape) {
  const nowcast_constants *k = &p->constants;
  const size_t points = n + PRIOR_ERRORS;
  double *values = buffers->values, *weights = buffers->weights, total = 0, tied = 0;
  /* The regions' errors move together, so many are worth less than their number. */
  const double worth = 1 / sqrt(1 + (double)p->regions / k->independent_regions);
  for (size_t i = 0; i < points; i++) {
    const double prior_level = ((double)i - (double)n + 0.5) / PRIOR_ERRORS;
    values[i] =
        i < n ? standardised_error(counts + i) : gsl_cdf_tdist_Pinv(prior_level, k->tail_df);
    weights[i] = i < n ? worth * error_weight(p, counts + i) : k->shape_prior / PRIOR_ERRORS;
    total += weights[i];
    tied += i < n && counts[i].now == counts[i].reported ? weights[i] : 0;
  }
  gsl_sort2(values, 1, weights, 1, points);
  double below = 0;
  for (size_t i = 0; i < points; i++) {
    const double weight = weights[i];
    weights[i] = (below + weight / 2) / total;
    below += weight;
  }
  const double median = quantile_at(values, weights, points, 0.5);
  for (size_t j = 0; j < p->levels; j++) {
    /* Counts that stay as they are lie on the ends of the central intervals, which then cover more
     * than their level. So those are narrowed by the share of such counts; the 90% one is not. */
    const double central = lsq_clamp((0.45 - fabs(p->level[j] - 0.5)) / 0.2, 0, 1);
    const double distance = quantile_at(values, weights, points, p->level[j]) - median;
    shape[j] = distance * (1 - central * tied / total);
    if (has_older) {
      shape[j] += (shape[p->levels + j] - shape[j]) * k->older_shape / (k->older_shape + total);
    }
  }
}
