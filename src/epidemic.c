/* A forecast draws each count around its mean. A counterfactual starts from the observed count, and
 * changes it as the mean changes, so that it keeps what the model does not explain. Whether chance
 * would have fallen in the same way cannot be known, so a count whose mean has changed is then
 * drawn anew around that value. With nothing changed it returns the observed counts. */
#include "epidemic.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "tolerances.h"

typedef struct {
  const epidemic *e;
  gsl_rng *rng;
  size_t n;
  double *b;      /* terms by regions */
  double *y;      /* the path */
  double *immune; /* a matrix: the people whom the change has taken */
  double *decay;  /* each pair's weight */
  double *x, *imported, *mean, *reference, *pressure; /* one value a region */
  double *z;
} path;

size_t epidemic_work_size(const epidemic *e) {
  return (size_t)e->regions * (e->terms + 2 * (size_t)e->times + 6) + e->pairs + e->roots;
}

static double normal(gsl_rng *rng) {
  return rng ? gsl_ran_gaussian_ziggurat(rng, 1) : 0;
}

static void draw_coefficients(path *s) {
  const epidemic *e = s->e;
  const size_t k = (size_t)e->terms;
  for (size_t r = 0; r < s->n; r++) {
    for (int m = 0; (r == 0 || !e->pooled) && m < e->roots; m++) {
      s->z[m] = normal(s->rng);
    }
    for (size_t j = 0; j < k; j++) {
      const double mean = e->mean[r * k + j], sd = e->sd[r * k + j];
      double change = sd > 0 ? sd * normal(s->rng) : 0;
      for (size_t m = 0; m < (size_t)e->roots; m++) {
        change += e->root[(r * e->roots + m) * k + j] * s->z[m];
      }
      const double b = e->logged[r * k + j] ? mean * exp(change / mean) : mean + change;
      s->b[r * k + j] = e->negbin && e->role[j] < COMPONENTS ? fmax(b, 0) : b;
    }
  }
}

/* Each pair's share of its source. Where targets have a decay each, the sum runs over all the
 * source's pairs at the target's. */
static void weigh_pairs(path *s, const world *w, int term) {
  const epidemic *e = s->e;
  const double *log_x = w->pair_columns + (size_t)(e->pair_columns - 1) * e->pairs;
  double known = NAN;
  for (int i = 0; i < e->pairs; i++) {
    const double d = s->b[(size_t)e->to[i] * e->terms + term];
    if (d != known) {
      memset(s->x, 0, s->n * sizeof(double));
      for (int other = 0; other < e->pairs; other++) {
        s->x[e->from[other]] += exp(-d * log_x[other]);
      }
      known = d;
    }
    s->decay[i] = exp(-d * log_x[i]) / s->x[e->from[i]];
  }
}

/* The lagged counts of every region, and what each receives from the others. */
static void gather(path *s, const world *w, const double *y, int t, int kernel) {
  const epidemic *e = s->e;
  const size_t k = (size_t)e->terms;
  const int read = t - e->read[kernel];
  double total = 0;
  for (size_t r = 0; r < s->n; r++) {
    s->x[r] = 0;
    s->imported[r] = 0;
    for (int lag = 1; lag <= e->depth; lag++) {
      const double weight = e->kernel[(size_t)kernel * e->depth + lag - 1];
      s->x[r] += weight > 0 ? weight * y[(size_t)(t - lag) * s->n + r] : 0;
    }
    total += s->x[r];
  }
  for (size_t j = 0; j < k; j++) {
    if (e->role[j] == ROLE_BETWEEN && e->source[j] == SOURCE_ALL) {
      for (size_t r = 0; r < s->n; r++) {
        s->imported[r] += s->b[r * k + j] * (total - s->x[r]);
      }
    } else if (e->role[j] == ROLE_BETWEEN) {
      const double *weight = e->source[j] == SOURCE_DECAY
                                 ? s->decay
                                 : w->pair_columns + (size_t)e->source[j] * e->pairs;
      for (int i = e->pairs_first[read]; i < e->pairs_last[read]; i++) {
        s->imported[e->to[i]] += s->b[e->to[i] * k + j] * weight[i] * s->x[e->from[i]];
      }
    }
  }
}

static double region_mean(const path *s, const world *w, size_t r, int t, int read, double share) {
  const epidemic *e = s->e;
  double sum[ROLE_DECAY + 1] = {0};
  for (size_t j = 0; j < (size_t)e->terms; j++) {
    const int role = e->role[j];
    const size_t cell =
        (size_t)(role == ROLE_WITHIN || role == ROLE_OF_WITHIN ? read : t) * s->n + r;
    const double b = s->b[r * e->terms + j];
    sum[role] += b == 0 ? 0 : b * (w->columns[j] ? w->columns[j][cell] : 1);
  }
  const double spread = exp(sum[ROLE_OF_WITHIN]) * sum[ROLE_WITHIN] * s->x[r] +
                        exp(sum[ROLE_OF_BETWEEN]) * s->imported[r];
  return exp(sum[ROLE_OVERALL]) *
         (exp(sum[ROLE_OF_BASELINE]) * sum[ROLE_BASELINE] + share * spread);
}

/* The means at time t, on the path or else in the observed world, and each region's own lag. */
static void find_means(path *s, bool on_path, int t, double *mean, double *own) {
  const epidemic *e = s->e;
  const world *w = on_path ? &e->acting : &e->observed;
  for (int kernel = 0; kernel < e->kernels; kernel++) {
    const int read = t - e->read[kernel];
    gather(s, w, on_path ? s->y : w->y, t, kernel);
    for (size_t r = 0; r < s->n; r++) {
      const size_t cell = (size_t)read * s->n + r;
      if (e->kernel_of[r] == kernel) {
        const double share = e->share[cell] - (on_path ? s->immune[cell] / e->alive[cell] : 0);
        mean[r] = region_mean(s, w, r, t, read, fmax(share, 0));
        own[r] = s->x[r];
      }
    }
  }
}

static double poisson(gsl_rng *rng, double mean) {
  if (rng == NULL || !(mean > 0)) {
    return fmax(mean, 0);
  }
  return mean > NORMAL_COUNT ? round(mean + sqrt(mean) * normal(rng)) : gsl_ran_poisson(rng, mean);
}

static double luck(gsl_rng *rng, double variance) {
  return rng ? gsl_ran_gamma(rng, 1 / variance, variance) : 1;
}

static double deviation(const path *s, size_t r, double mean) {
  const double *noise = s->e->noise + r, m = fmax(mean, 0);
  return sqrt(noise[0] + m * (noise[s->n] + m * noise[2 * s->n]));
}

static double draw_count(const path *s, size_t r, double mean) {
  const double m = fmin(fmax(mean, 0), LARGEST_COUNT), extra = s->e->noise[2 * s->n + r];
  if (!s->e->negbin) {
    return m + deviation(s, r, m) * normal(s->rng);
  }
  return extra > 0 ? poisson(s->rng, m * luck(s->rng, extra)) : m;
}

/* The count that was y at the mean `before`, had the mean been `after`. In the count model a higher
 * mean adds cases at the gamma-distributed luck that y suggests, and a lower one thins them. */
static double change_count(const path *s, size_t r, double y, double before, double after) {
  if (after == before) {
    return y;
  }
  double centre = y + after - before;
  if (s->e->negbin) {
    const double theta = 1 / s->e->noise[2 * s->n + r];
    centre =
        after > before ? y + (after - before) * (theta + y) / (theta + before) : y * after / before;
  }
  return fmax(draw_count(s, r, centre), 0);
}

static void advance(path *s, int t, double *out) {
  const epidemic *e = s->e;
  const double *observed = e->observed.y ? e->observed.y + (size_t)t * s->n : NULL;
  double *before = s->pressure + s->n;
  find_means(s, true, t, s->mean, s->pressure);
  if (observed != NULL) {
    find_means(s, false, t, s->reference, before);
  }
  for (size_t r = 0; r < s->n; r++) {
    const size_t cell = (size_t)t * s->n + r;
    const double was = observed ? observed[r] : 0, immune = e->retention * s->immune[cell - s->n];
    double y = 0;
    if (observed == NULL) {
      y = draw_count(s, r, s->mean[r]);
    } else if (e->modelled[cell]) {
      y = change_count(s, r, was, s->reference[r], s->mean[r]);
    } else {
      /* The fit says nothing here, so the count only keeps pace with those before it. */
      y = before[r] > 0 ? was * (fmax(s->pressure[r], 0) / before[r]) : was;
    }
    const double left = fmax(e->people[cell] - (isinf(e->alive[cell]) ? 0 : immune), 0);
    out[r] = fmin(y, was + left / e->leaving[cell]);
    s->y[cell] = observed ? out[r] : fmax(out[r], 0);
    s->immune[cell] = immune + (s->y[cell] - was) * e->leaving[cell];
  }
}

void epidemic_run(const epidemic *e, gsl_rng *rng, double *work, double *out) {
  const size_t n = (size_t)e->regions, cells = n * e->times;
  path s = {.e = e, .rng = rng, .n = n, .b = work, .y = work + n * e->terms};
  s.immune = s.y + cells;
  s.x = s.immune + cells;
  s.imported = s.x + n;
  s.mean = s.imported + n;
  s.reference = s.mean + n;
  s.pressure = s.reference + n;
  s.decay = s.pressure + 2 * n;
  s.z = s.decay + e->pairs;
  memcpy(s.y, e->acting.y, n * e->depth * sizeof(double));
  memset(s.immune, 0, n * e->depth * sizeof(double));
  draw_coefficients(&s);
  for (int j = 0; j < e->terms; j++) {
    if (e->role[j] == ROLE_DECAY) {
      weigh_pairs(&s, &e->acting, j);
    }
  }
  for (int t = e->depth; t < e->times; t++) {
    advance(&s, t, out + (size_t)(t - e->depth) * n);
  }
}
