#include "epidemic_mean.h"

#include <math.h>
#include <string.h>

size_t transmission_work_size(const epidemic *e) {
  return 2 * (size_t)e->regions + (size_t)e->pairs.count;
}

/* Each pair's share of what its source sends out. Where the targets have a decay each, the share is
 * of all the source's pairs at the target's decay. */
static void weigh_pairs(transmission *s, size_t term) {
  const run_pairs *pairs = &s->e->pairs;
  const size_t n = (size_t)s->e->regions, terms = (size_t)s->e->equations.terms;
  double *sent = s->lagged;
  for (size_t r = 0; r < n; r++) {
    const double power = s->b[r * terms + term];
    if (r > 0 && power == s->b[(r - 1) * terms + term]) {
      continue;
    }
    memset(sent, 0, n * sizeof(double));
    for (int i = 0; i < pairs->count; i++) {
      sent[pairs->from[i]] += exp(-power * pairs->log_x[i]);
    }
    for (int i = 0; i < pairs->count; i++) {
      if (s->b[pairs->to[i] * terms + term] == power) {
        s->decay[i] = exp(-power * pairs->log_x[i]) / sent[pairs->from[i]];
      }
    }
  }
}

transmission transmission_start(const epidemic *e, const double *b, double *work) {
  transmission s = {.e = e, .b = b, .lagged = work, .imported = work + e->regions};
  s.decay = s.imported + e->regions;
  for (int j = 0; j < e->equations.terms; j++) {
    if (e->equations.role[j] == ROLE_DECAY && e->pairs.log_x != NULL) {
      weigh_pairs(&s, (size_t)j);
    }
  }
  return s;
}

const double *transmission_weights(const transmission *s, const scenario *covariates, size_t j) {
  if (covariates->pair_weights[j] != NULL) {
    return covariates->pair_weights[j];
  }
  return s->e->pairs.log_x != NULL ? s->decay : NULL;
}

void transmission_gather(transmission *s, const scenario *covariates, const double *y, int t,
                         int lag) {
  const epidemic *e = s->e;
  const run_pairs *pairs = &e->pairs;
  const size_t n = (size_t)e->regions, terms = (size_t)e->equations.terms;
  const double *lag_weights = e->lags.weights + (size_t)lag * e->depth;
  const int read = t - e->lags.read[lag];
  double total = 0;
  for (size_t r = 0; r < n; r++) {
    s->lagged[r] = 0;
    s->imported[r] = 0;
    for (int back = 1; back <= e->depth; back++) {
      const double weight = lag_weights[back - 1];
      s->lagged[r] += weight > 0 ? weight * y[(size_t)(t - back) * n + r] : 0;
    }
    total += s->lagged[r];
  }
  for (size_t j = 0; j < terms; j++) {
    if (e->equations.role[j] != ROLE_BETWEEN) {
      continue;
    }
    const double *weights = transmission_weights(s, covariates, j);
    if (weights == NULL) {
      for (size_t r = 0; r < n; r++) {
        s->imported[r] += s->b[r * terms + j] * (total - s->lagged[r]);
      }
      continue;
    }
    for (int i = pairs->first[read]; i < pairs->last[read]; i++) {
      const size_t to = (size_t)pairs->to[i];
      s->imported[to] += s->b[to * terms + j] * weights[i] * s->lagged[pairs->from[i]];
    }
  }
}

double transmission_sums(const transmission *s, const scenario *covariates, size_t r, int t,
                         double share, double sum[ROLES]) {
  const epidemic *e = s->e;
  const size_t terms = (size_t)e->equations.terms;
  const int read = t - e->lags.read[e->lags.of_region[r]];
  memset(sum, 0, ROLES * sizeof(double));
  for (size_t j = 0; j < terms; j++) {
    const int role = e->equations.role[j];
    const size_t time = (size_t)(mean_roles[role].part == PART_WITHIN ? read : t);
    const double value = covariates->columns[j] ? covariates->columns[j][time * e->regions + r] : 1;
    sum[role] += isfinite(value) ? s->b[r * terms + j] * value : 0;
  }
  const double per_case = share * sum[ROLE_WITHIN];
  sum[ROLE_WITHIN] = per_case * s->lagged[r];
  sum[ROLE_BETWEEN] = share * s->imported[r];
  return per_case;
}
