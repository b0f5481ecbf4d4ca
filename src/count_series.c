#include "count_series.h"

#include <math.h>

#include "lsq.h"
#include "negbin_density.h"
#include "tolerances.h"

/* Counts that share a scale form a group: a weekday, or the whole series. */
static inline int group_of(const count_series *s, size_t i) {
  return s->weekday ? s->weekday[i] : 0;
}

static int group_count(const count_series *s) {
  return s->weekday ? WEEKDAYS : 1;
}

void count_increments(double *totals, size_t n, size_t stride, size_t columns) {
  for (double *column = totals; column < totals + columns * stride; column += stride) {
    for (size_t i = n - 1; i > 0; i--) {
      column[i] -= column[i - 1];
    }
  }
  for (size_t i = 0; i < n; i++) {
    if (totals[i] < LEAST_INCREMENT) {
      totals[i] = LEAST_INCREMENT;
      for (size_t j = 1; j < columns; j++) {
        totals[j * stride + i] = 0;
      }
    }
  }
}

/* Brings the mean of the scales to `size` unless that is 0, and returns their mean. */
static double rescale(count_series *s, double size) {
  double sum = 0;
  for (int g = 0; g < group_count(s); g++) {
    sum += s->scale[g];
  }
  const double mean = sum / group_count(s);
  for (int g = 0; size > 0 && g < group_count(s); g++) {
    s->scale[g] = mean > 0 ? s->scale[g] * size / mean : size;
  }
  return size > 0 ? size : mean;
}

/* Newton's method on the logarithms of the scales, with their mean held at `size` unless that is 0
 * by the Lagrange multiplier excess / variance. A weekday without cases keeps a scale of 0. */
static void solve_scales(count_series *s, const double *shape, double size) {
  s->size = rescale(s, size);
  double longest = size > 0 && s->weekday == NULL ? 0 : INFINITY;
  for (int step = 0; step < SCALE_ITERATIONS && longest > SCALE_TOLERANCE; step++) {
    double score[WEEKDAYS] = {0}, information[WEEKDAYS] = {0}, excess = 0, variance = 0;
    for (size_t i = 0; i < s->n; i++) {
      const int g = group_of(s, i);
      const double mu = s->scale[g] * shape[i], per_sum = 1 / (s->theta + mu);
      score[g] += (s->y[i] - mu) * per_sum;
      information[g] += mu * (s->theta + s->y[i]) * per_sum * per_sum;
    }
    for (int g = 0; size > 0 && g < group_count(s); g++) {
      excess += information[g] > 0 ? s->scale[g] * score[g] / information[g] : 0;
      variance += information[g] > 0 ? s->scale[g] * s->scale[g] / information[g] : 0;
    }
    longest = 0;
    for (int g = 0; g < group_count(s); g++) {
      const double net_score = score[g] - (variance > 0 ? s->scale[g] * excess / variance : 0);
      const double change = information[g] > 0 ? lsq_clamp(net_score / information[g], -1, 1) : 0;
      s->scale[g] *= exp(change);
      longest = fmax(longest, fabs(change));
    }
    s->size = rescale(s, size);
  }
}

bool count_scales(count_series *s, const double *shape, double lower, double upper) {
  double cases[WEEKDAYS] = {0}, poisson[WEEKDAYS] = {0};
  for (size_t i = 0; i < s->n; i++) {
    cases[group_of(s, i)] += s->y[i];
    poisson[group_of(s, i)] += shape[i];
  }
  for (int g = 0; g < group_count(s); g++) {
    poisson[g] = cases[g] / poisson[g];
    s->scale[g] =
        poisson[g] * (s->last_ratio[g] > 0 && isfinite(s->last_ratio[g]) ? s->last_ratio[g] : 1);
  }
  if (lower < upper) {
    solve_scales(s, shape, 0);
  }
  if (lower == upper || s->size < lower || s->size > upper) {
    solve_scales(s, shape, lower == upper ? lower : lsq_clamp(s->size, lower, upper));
  }
  for (int g = 0; g < group_count(s); g++) {
    s->last_ratio[g] = s->scale[g] / poisson[g];
  }
  return isfinite(s->size) && s->size > 0 && isfinite(s->scale[0]);
}

void count_residuals(const count_series *s, const double *shape, double *residuals, double *slope) {
  const double theta = s->theta;
  for (size_t i = 0; i < s->n; i++) {
    const double y = s->y[i], scale = s->scale[group_of(s, i)], mu = scale * shape[i];
    const double variance = mu + mu * mu / theta, gap = mu - y;
    if (fabs(gap) <= NEAR_MEAN * mu) {
      const double per_sd = mu > 0 ? 1 / sqrt(variance) : 0;
      residuals[i] = gap * per_sd;
      slope[i] = scale * per_sd;
      continue;
    }
    const double half = y > 0 ? y * log(y / mu) + (y + theta) * log((mu + theta) / (y + theta))
                              : theta * log1p(mu / theta);
    const double size = sqrt(2 * fmax(half, LEAST_RSS));
    residuals[i] = gap > 0 ? size : -size;
    slope[i] = scale * fabs(gap) / (variance * size);
  }
}

void count_project(const count_series *s, const double *along, double *columns, size_t count) {
  const size_t n = s->n, groups = (size_t)group_count(s);
  /* Weekdays follow each other without gaps, so each has every seventh row. */
  for (size_t first = 0; first < groups; first++) {
    double square = 0;
    for (size_t i = first; i < n; i += groups) {
      square += along[i] * along[i];
    }
    for (double *column = columns; square > 0 && column < columns + count * n; column += n) {
      double product = 0;
      for (size_t i = first; i < n; i += groups) {
        product += along[i] * column[i];
      }
      product /= square;
      for (size_t i = first; i < n; i += groups) {
        column[i] -= product * along[i];
      }
    }
  }
}

double count_theta(count_series *s, const double *shape, double tolerance, double *moved) {
  const double start = log(s->theta);
  double tau = start, value = 0;
  for (int step = 0; step < SCALE_ITERATIONS; step++) {
    const negbin_size size = negbin_size_of(exp(tau));
    double score = 0, information = 0;
    value = 0;
    for (size_t i = 0; i < s->n; i++) {
      const double mu = s->scale[group_of(s, i)] * shape[i];
      const negbin_point at = mu > 0 ? negbin_at(s->y[i], mu, &size) : (negbin_point){0};
      value += at.value;
      score += at.by_tau;
      information += at.tau_tau;
    }
    information = fmax(information, fabs(score) / LONGEST_THETA_STEP);
    const double wanted = information > 0 ? tau + score / information : tau;
    const double change = lsq_clamp(wanted, log(LEAST_THETA), log(MOST_THETA)) - tau;
    const double gain = change * (score - information * change / 2);
    tau += change;
    if (!(gain > tolerance * (double)s->n)) {
      value += gain;
      break;
    }
  }
  s->theta = exp(tau);
  *moved += fabs(tau - start);
  return value;
}
