#include "epidemic_sources.h"

/* Splits the mean of region r, and leaves the factor on its imports. */
static void split_cell(const transmission *s, size_t r, int t, int read, epidemic_sources *out) {
  const epidemic *e = s->e;
  const size_t n = (size_t)e->regions, cell = (size_t)t * n + r;
  const double share = e->susceptible.share[(size_t)read * n + r], unit = out->unit[cell];
  double sum[ROLES], slope[ROLES];
  const double own_rate = transmission_sums(s, &e->observed, r, t, share, sum);
  (void)spread_mean(sum, slope);
  out->baseline[cell] = unit * slope[ROLE_OF_BASELINE];
  out->own[cell] = unit * slope[ROLE_OF_WITHIN];
  out->imported[cell] = unit * slope[ROLE_OF_BETWEEN];
  out->factor[r] = share * slope[ROLE_BETWEEN] * (out->kind == CASE_FLOWS ? unit : 1);
  if (out->kind != NO_FLOWS) {
    out->flows[r * n + r] +=
        out->kind == CASE_FLOWS ? out->own[cell] : own_rate * slope[ROLE_WITHIN];
  }
}

/* Adds the flows of between term j, which has a weight of 1 between all regions. */
static void flow_between_all(const transmission *s, size_t j, epidemic_sources *out) {
  const size_t n = (size_t)s->e->regions, terms = (size_t)s->e->equations.terms;
  for (size_t to = 0; to < n; to++) {
    const double rate = out->factor[to] * s->b[to * terms + j];
    if (out->kind == FLOWS_PER_CASE) {
      out->from_all[to] += rate;
      continue;
    }
    for (size_t from = 0; rate != 0 && from < n; from++) {
      out->flows[to * n + from] += from == to ? 0 : rate * s->lagged[from];
    }
  }
}

static void add_flows(const transmission *s, size_t j, int read, epidemic_sources *out) {
  const epidemic *e = s->e;
  const double *weights = transmission_weights(s, &e->observed, j);
  if (weights == NULL) {
    flow_between_all(s, j, out);
    return;
  }
  for (int i = e->pairs.first[read]; i < e->pairs.last[read]; i++) {
    const size_t from = (size_t)e->pairs.from[i], to = (size_t)e->pairs.to[i];
    const double rate = out->factor[to] * s->b[to * e->equations.terms + j] * weights[i];
    out->flows[to * e->regions + from] += rate * (out->kind == CASE_FLOWS ? s->lagged[from] : 1);
  }
}

void sources_add_time(transmission *s, int t, epidemic_sources *out) {
  const epidemic *e = s->e;
  const size_t n = (size_t)e->regions;
  for (int lag = 0; lag < e->lags.count; lag++) {
    const int read = t - e->lags.read[lag];
    transmission_gather(s, &e->observed, e->y, t, lag);
    for (size_t r = 0; r < n; r++) {
      out->factor[r] = 0;
      if (e->lags.of_region[r] == lag && e->modelled[(size_t)t * n + r]) {
        split_cell(s, r, t, read, out);
      }
    }
    for (size_t j = 0; out->kind != NO_FLOWS && j < (size_t)e->equations.terms; j++) {
      if (e->equations.role[j] == ROLE_BETWEEN) {
        add_flows(s, j, read, out);
      }
    }
  }
}

void sources_finish(const epidemic *e, epidemic_sources *out) {
  const size_t n = (size_t)e->regions;
  for (size_t to = 0; out->kind == FLOWS_PER_CASE && to < n; to++) {
    for (size_t from = 0; from < n; from++) {
      out->flows[to * n + from] += from == to ? 0 : out->from_all[to];
    }
  }
}
