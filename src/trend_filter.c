#include "trend_filter.h"

#include <math.h>
#include <string.h>

#include "tolerances.h"

/* The prior of the first log level is all but diffuse. */
#define FIRST_LEVEL_VARIANCE 400

/* A state's mean, and the six distinct cells of its covariance. */
typedef struct {
  double level, slope, shock;
  double ll, ls, la, ss, sa, aa; /* l for the level, s for the slope and a for the AR(1) shock */
} moments;

static inline moments step_ahead(const trend_parameters *parameters, moments m, double step) {
  const double phi = parameters->persistence;
  return (moments){.level = m.level + m.slope,
                   .slope = m.slope,
                   .shock = phi * m.shock,
                   .ll = m.ll + 2 * m.ls + m.ss + parameters->slope_variance / 3 + step,
                   .ls = m.ls + m.ss + parameters->slope_variance / 2,
                   .la = phi * (m.la + m.sa),
                   .ss = m.ss + parameters->slope_variance,
                   .sa = phi * m.sa,
                   .aa = phi * phi * m.aa + (1 - phi * phi) * parameters->shock};
}

static inline double level_step(const trend_parameters *parameters, const trend_data *data,
                                size_t t) {
  return parameters->step + data->poisson_step[t];
}

static void keep(moments m, trend_state *state) {
  const double mean[STATES] = {m.level, m.slope, m.shock};
  const double covariance[STATES][STATES] = {
      {m.ll, m.ls, m.la}, {m.ls, m.ss, m.sa}, {m.la, m.sa, m.aa}};
  memcpy(state->mean, mean, sizeof mean);
  memcpy(state->covariance, covariance, sizeof covariance);
}

static moments moments_of(const trend_state *s) {
  const double(*c)[STATES] = s->covariance;
  return (moments){s->mean[LEVEL], s->mean[SLOPE], s->mean[SHOCK], c[0][0], c[0][1],
                   c[0][2],        c[1][1],        c[1][2],        c[2][2]};
}

/* Overwrites b with the solution of m's covariance times x = b. */
static void solve(const moments *m, double b[STATES]) {
  const double slope_on_level = m->ls / m->ll, shock_on_level = m->la / m->ll;
  const double ss = m->ss - slope_on_level * m->ls, sa = m->sa - slope_on_level * m->la;
  const double aa = m->aa - shock_on_level * m->la - sa * sa / ss;
  const double slope = b[SLOPE] - slope_on_level * b[LEVEL];
  b[SHOCK] = aa > 0 ? (b[SHOCK] - shock_on_level * b[LEVEL] - sa / ss * slope) / aa : 0;
  b[SLOPE] = (slope - sa * b[SHOCK]) / ss;
  b[LEVEL] = b[LEVEL] / m->ll - slope_on_level * b[SLOPE] - shock_on_level * b[SHOCK];
}

static inline double dot(const double a[STATES], const double b[STATES]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* a' C b, for a symmetric C. */
static inline double product(const double a[STATES], const double c[STATES][STATES],
                             const double b[STATES]) {
  return a[0] * dot(c[0], b) + a[1] * dot(c[1], b) + a[2] * dot(c[2], b);
}

/* Turns a filtered state into a smoothed one, given the next (Rauch, Tung and Striebel 1965). */
static void smooth_state(const trend_parameters *parameters, trend_state *now,
                         const trend_state *next, double step) {
  const moments ahead = step_ahead(parameters, moments_of(now), step);
  const double innovation[STATES] = {next->mean[LEVEL] - ahead.level,
                                     next->mean[SLOPE] - ahead.slope,
                                     next->mean[SHOCK] - ahead.shock};
  double with_next[STATES][STATES];
  for (int i = 0; i < STATES; i++) {
    const double *row = now->covariance[i];
    with_next[i][LEVEL] = row[LEVEL] + row[SLOPE];
    with_next[i][SLOPE] = row[SLOPE];
    with_next[i][SHOCK] = parameters->persistence * row[SHOCK];
    memcpy(now->gain[i], with_next[i], sizeof with_next[i]);
    solve(&ahead, now->gain[i]);
    now->mean[i] += dot(now->gain[i], innovation);
  }
  for (int i = 0; i < STATES; i++) {
    for (int j = 0; j <= i; j++) {
      const double remaining = now->covariance[i][j] - dot(now->gain[i], with_next[j]);
      now->remaining[i][j] = now->remaining[j][i] = remaining;
      now->covariance[i][j] = now->covariance[j][i] =
          remaining + product(now->gain[i], next->covariance, now->gain[j]);
    }
  }
}

double trend_filter(const trend_parameters *parameters, const trend_data *data,
                    trend_state *states) {
  moments m = {
      .ll = FIRST_LEVEL_VARIANCE, .ss = parameters->first_slope_variance, .aa = parameters->shock};
  /* The variances are multiplied up between logarithms, which cost more than a step does. */
  double deviance = 0, variances = 1;
  for (size_t t = 0; t < data->n; t++) {
    if (isfinite(data->variance[t])) {
      const double level = m.ll + m.la, slope = m.ls + m.sa, shock = m.la + m.aa;
      const double variance = level + shock + parameters->white + data->variance[t];
      const double weight = 1 / variance, innovation = data->z[t] - m.level - m.shock;
      m.level += level * weight * innovation;
      m.slope += slope * weight * innovation;
      m.shock += shock * weight * innovation;
      m.ll -= level * level * weight;
      m.ls -= level * slope * weight;
      m.la -= level * shock * weight;
      m.ss -= slope * slope * weight;
      m.sa -= slope * shock * weight;
      m.aa -= shock * shock * weight;
      deviance += innovation * innovation * weight;
      variances *= variance;
      if (variances < NEGLIGIBLE_NORM || variances > 1 / NEGLIGIBLE_NORM) {
        deviance += log(variances);
        variances = 1;
      }
    }
    if (states != NULL) {
      keep(m, states + t);
    }
    m = step_ahead(parameters, m, level_step(parameters, data, t));
  }
  for (size_t t = data->n; states != NULL && t > 1; t--) {
    smooth_state(parameters, states + t - 2, states + t - 1, level_step(parameters, data, t - 2));
  }
  return -(deviance + log(variances)) / 2;
}

void trend_sum_at(const trend_sum *sum, const trend_state *states, size_t t, double *mean,
                  double *variance) {
  /* `carried` is what the sum so far weighs the state at `lag` by, through the earlier states. */
  double carried[STATES] = {0};
  *mean = *variance = 0;
  for (size_t lag = sum->lags; lag-- > 0;) {
    const trend_state *state = states + (lag < t ? t - lag : 0);
    *mean += sum->weights[lag] * state->mean[SLOPE];
    carried[SLOPE] += sum->weights[lag];
    if (lag == 0) {
      *variance += product(carried, state->covariance, carried);
    } else if (lag <= t) {
      *variance += product(carried, state->remaining, carried);
      const double(*gain)[STATES] = state->gain;
      const double a = carried[LEVEL], b = carried[SLOPE], c = carried[SHOCK];
      for (int j = 0; j < STATES; j++) {
        carried[j] = a * gain[LEVEL][j] + b * gain[SLOPE][j] + c * gain[SHOCK][j];
      }
    }
  }
}
