#include "nowcast_errors.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"

void judge_corrections(const nowcast_problem *p, const past_count *counts, size_t n, double *work,
                       double *kept) {
  /* For the long run and then for the last versions: the error saved, and the size of the moves. */
  enum { SAVED, MOVED, PARTS, SUMS = 2 * PARTS };
  double all[SUMS] = {0}, versions = 0, regions = 0;
  memset(work, 0, SUMS * p->regions * sizeof(double));
  for (size_t i = 0, in_region = 0; i < n; i++) {
    const past_count *c = counts + i;
    in_region = i > 0 && c->region == counts[i - 1].region ? in_region + 1 : 1;
    regions += in_region == 1;
    versions = fmax(versions, (double)in_region);
    if (c->reported > WILD_REPORT * (c->final + INFORMATIVE_COUNT)) {
      continue;
    }
    /* Only revisions that have been seen can speak for a correction. */
    const double move = c->median - c->reported;
    const double due = lsq_clamp(move - (c->final - c->now), fmin(move, 0), fmax(move, 0));
    const double seen = c->now - c->reported, saved = fabs(seen) - fabs(seen - due);
    const double lately = pow(pow(SHORT_MEMORY, 1.0 / p->cycle) / DELAY_MEMORY, (double)c->back);
    /* A count weighs by the root of its size, and an overshoot no more than a correction that
     * holds. */
    const double size = sqrt(c->final + 1) / (fmax(c->final, c->median) + 1);
    for (int part = 0; part < SUMS; part++) {
      const double weight = c->weight * size * (part >= PARTS ? lately : 1);
      const double value = weight * (part % PARTS == SAVED ? saved : fabs(due));
      work[c->region * SUMS + part] += value;
      all[part] += value;
    }
  }
  for (size_t r = 0; r < p->regions; r++) {
    double success[2];
    for (int span = 0; span < 2; span++) {
      const double *own = work + r * SUMS + (ptrdiff_t)span * PARTS,
                   *pooled = all + (ptrdiff_t)span * PARTS;
      const double prior = JUDGING_PRIOR / fmax(regions, 1),
                   moved = own[MOVED] + prior * pooled[MOVED];
      success[span] = moved > 0 ? (own[SAVED] + prior * pooled[SAVED]) / moved : span;
    }
    /* A correction that has nearly always helped is forgiven one failure. */
    const double judged = fmin(success[0], success[1] + pow(fmax(success[0], 0), FORGIVENESS));
    const double trust = lsq_clamp(judged / FULL_SUCCESS, 0, 1);
    kept[r] = trust * versions / (versions + UNTRIED_VERSIONS);
  }
}

static double standard_error(const past_count *c) {
  return (c->final - c->median) / c->scale;
}

/* A recent version's errors are not yet all seen, and a count near 0 says little about a shape. */
static double error_weight(const nowcast_problem *p, const past_count *c) {
  const double cycles = (double)c->back / p->cycle;
  const double seen = 1 - pow(UNSEEN_ERRORS, (double)c->back / sqrt(p->cycle));
  const double size = (c->median + SMALLEST_MEAN) / (c->median + INFORMATIVE_COUNT / 3.0);
  return c->weight * pow(ERROR_MEMORY, cycles) / pow(DELAY_MEMORY, (double)c->back) * seen * size;
}

void add_error_products(const nowcast_problem *p, const past_count *counts, size_t n, double *older,
                        double *work, error_products *sums) {
  double *total = work, *weights = work + p->versions;
  memset(work, 0, 2 * p->versions * sizeof(double));
  for (const past_count *c = counts; c < counts + n; c++) {
    const double error = lsq_clamp(standard_error(c), -LARGEST_PAIRED, LARGEST_PAIRED);
    const double weight = error_weight(p, c);
    const size_t version = c->back - 1;
    double *before = older + c->region * p->versions + version;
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

void error_shape(const nowcast_problem *p, const past_count *counts, size_t n, double *work,
                 bool has_older, double *shape) {
  const size_t points = n + PRIOR_ERRORS;
  double *values = work, *weights = work + points, total = 0, tied = 0;
  /* The regions' errors move together, so many are worth less than their number. */
  const double worth = 1 / sqrt(1 + (double)p->regions / INDEPENDENT_REGIONS);
  for (size_t i = 0; i < points; i++) {
    const double prior_level = ((double)i - (double)n + 0.5) / PRIOR_ERRORS;
    values[i] = i < n ? standard_error(counts + i) : gsl_cdf_tdist_Pinv(prior_level, PRIOR_TAIL);
    weights[i] = i < n ? worth * error_weight(p, counts + i) : SHAPE_PRIOR / PRIOR_ERRORS;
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
  for (size_t k = 0; k < p->levels; k++) {
    /* Counts that stay as they are lie on the ends of the central intervals, which then cover more
     * than their level. So those are narrowed by the share of such counts; the 90% one is not. */
    const double central = lsq_clamp((0.45 - fabs(p->level[k] - 0.5)) / 0.2, 0, 1);
    const double distance = quantile_at(values, weights, points, p->level[k]) - median;
    shape[k] = distance * (1 - central * tied / total);
    if (has_older) {
      shape[k] += (shape[p->levels + k] - shape[k]) * OLDER_SHAPE / (OLDER_SHAPE + total);
    }
  }
}
