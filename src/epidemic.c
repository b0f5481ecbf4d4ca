/* A forecast draws each count around its mean. A replay starts from the observed count, and changes
 * it as the mean changes, so that it keeps what the model does not explain. Only the cases that the
 * change adds or removes are random. With nothing changed a replay returns the observed counts. */
#include "epidemic.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "epidemic_mean.h"
#include "shock.h"
#include "tolerances.h"

/* Each region's mean at one time, and its own lagged count. */
typedef struct {
  double *mean, *lagged;
} expectation;

typedef struct {
  const epidemic *e;
  gsl_rng *rng;
  size_t n;
  transmission spread;
  double *y;      /* a matrix: the path */
  double *immune; /* a matrix: the people whom the path has taken beyond the observed ones */
  expectation on_path, observed;
  shock *shocks; /* each region's, before its next count */
} path;

size_t epidemic_work_size(const epidemic *e) {
  const size_t per_region = e->equations.terms + 2 * (size_t)e->times + 6;
  return e->regions * per_region + e->equations.roots + transmission_work_size(e);
}

static double normal(gsl_rng *rng) {
  return rng ? gsl_ran_gaussian_ziggurat(rng, 1) : 0;
}

/* Fills b, terms by regions. z is workspace for one value a root. */
static void draw_coefficients(const epidemic *e, gsl_rng *rng, double *z, double *b) {
  const run_equations *q = &e->equations;
  const size_t terms = (size_t)q->terms, roots = (size_t)q->roots;
  for (size_t r = 0; r < (size_t)e->regions; r++) {
    for (size_t m = 0; (r == 0 || !q->pooled) && m < roots; m++) {
      z[m] = normal(rng);
    }
    for (size_t j = 0; j < terms; j++) {
      const size_t at = r * terms + j;
      double change = q->sd[at] > 0 ? q->sd[at] * normal(rng) : 0;
      for (size_t m = 0; m < roots; m++) {
        change += q->root[(r * roots + m) * terms + j] * z[m];
      }
      b[at] = q->logged[at] ? q->mean[at] * exp(change / q->mean[at]) : q->mean[at] + change;
      if (q->negbin && mean_roles[q->role[j]].action == ADDS) {
        b[at] = fmax(b[at], 0);
      }
    }
  }
}

/* The means at time t, on the path or else as observed. */
static void find_means(path *s, bool on_path, int t) {
  const epidemic *e = s->e;
  const scenario *covariates = on_path ? &e->scenario : &e->observed;
  const expectation *out = on_path ? &s->on_path : &s->observed;
  for (int lag = 0; lag < e->lags.count; lag++) {
    transmission_gather(&s->spread, covariates, on_path ? s->y : e->y, t, lag);
    for (size_t r = 0; r < s->n; r++) {
      if (e->lags.of_region[r] != lag) {
        continue;
      }
      const size_t read = (size_t)(t - e->lags.read[lag]) * s->n + r;
      const double depleted = on_path ? s->immune[read] / e->susceptible.alive[read] : 0;
      const double share = fmax(e->susceptible.share[read] - depleted, 0);
      double sum[ROLES], slope[ROLES];
      (void)transmission_sums(&s->spread, covariates, r, t, share, sum);
      out->mean[r] = spread_mean(sum, slope);
      out->lagged[r] = s->spread.lagged[r];
    }
  }
}

static double poisson(gsl_rng *rng, double mean) {
  if (rng == NULL || !(mean > 0)) {
    return fmax(mean, 0);
  }
  return mean > NORMAL_COUNT ? round(mean + sqrt(mean) * normal(rng)) : gsl_ran_poisson(rng, mean);
}

/* A gamma multiplier of mean 1. A Poisson count whose mean it multiplies is negative binomial. */
static double frailty(gsl_rng *rng, double variance) {
  return rng ? gsl_ran_gamma(rng, 1 / variance, variance) : 1;
}

/* The noise of one count: the expected shock that multiplies its mean, and the coefficient on the
 * squared mean in its variance. Where shocks do not persist they are 1 and, in the count model,
 * 1 / theta. */
typedef struct {
  double factor, quadratic;
} count_noise;

static shock_law law_of(const path *s, size_t r) {
  const double quadratic = s->e->equations.variance[2 * s->n + r];
  return shock_law_of(1 / quadratic, s->e->shocks.persistence[r]);
}

static count_noise noise_of(const path *s, size_t r) {
  if (s->e->shocks.persistence[r] == 0) {
    return (count_noise){1, s->e->equations.variance[2 * s->n + r]};
  }
  const shock_law law = law_of(s, r);
  return (count_noise){exp(s->shocks[r].level), 1 / shock_size(&law, s->shocks[r])};
}

/* Moves region r's shock on by a period, after the count y with the mean mu. A mean of 0 stands for
 * a count that says nothing of the shock. */
static void pass_shock(path *s, size_t r, double y, double mu) {
  const double persistence = s->e->shocks.persistence[r];
  if (persistence != 0 && mu > 0) {
    const shock_law law = law_of(s, r);
    const count_noise noise = noise_of(s, r);
    s->shocks[r] = shock_after(&law, s->shocks[r], 1 / noise.quadratic, mu * noise.factor, y);
  }
  s->shocks[r] = shock_ahead(s->shocks[r], persistence);
}

static double draw_count(const path *s, size_t r, double expected) {
  const count_noise noise = noise_of(s, r);
  const double mean = fmin(fmax(expected * noise.factor, 0), LARGEST_COUNT);
  const double quadratic = noise.quadratic;
  if (s->e->equations.negbin) {
    /* A region without a fit has no variance, and stays at its mean. */
    return quadratic > 0 ? poisson(s->rng, mean * frailty(s->rng, quadratic)) : mean;
  }
  const double constant = s->e->equations.variance[r], linear = s->e->equations.variance[s->n + r];
  return mean + sqrt(constant + mean * (linear + mean * quadratic)) * normal(s->rng);
}

/* The cases among y that stay, each with a probability `kept`. A fraction of a case keeps its
 * share. */
static double thin(gsl_rng *rng, double y, double kept) {
  if (rng == NULL || y > NORMAL_COUNT) {
    return y * kept + sqrt(y * kept * (1 - kept)) * normal(rng);
  }
  return gsl_ran_binomial(rng, kept, (unsigned int)y) + (y - floor(y)) * kept;
}

/* The count that was y at the mean `before`, had the mean been `after`. In the count model a lower
 * mean thins the cases. A higher one adds cases at the frailty that y suggests, whose posterior is
 * gamma with shape theta + y and rate theta / factor + before, where theta is the count's size. */
static double change_count(const path *s, size_t r, double y, double before, double after) {
  if (after == before) {
    return y;
  }
  const count_noise noise = noise_of(s, r);
  if (!s->e->equations.negbin || !(noise.quadratic > 0)) {
    return fmax(y + after - before, 0);
  }
  if (after < before) {
    return fmax(thin(s->rng, y, fmax(after, 0) / before), 0);
  }
  const double theta = 1 / noise.quadratic;
  const double added = (after - before) * (theta + y) / (theta / noise.factor + before);
  return y + poisson(s->rng, fmin(added, LARGEST_COUNT) * frailty(s->rng, 1 / (theta + y)));
}

/* Region r's count on the path, before the susceptible limit it. */
static double next_count(const path *s, size_t r, size_t cell) {
  const epidemic *e = s->e;
  if (e->modelled == NULL) {
    return draw_count(s, r, s->on_path.mean[r]);
  }
  if (e->modelled[cell]) {
    return change_count(s, r, e->y[cell], s->observed.mean[r], s->on_path.mean[r]);
  }
  /* The fit says nothing here, so the count only keeps pace with those before it. */
  const double before = s->observed.lagged[r];
  return before > 0 ? e->y[cell] * (fmax(s->on_path.lagged[r], 0) / before) : e->y[cell];
}

static void advance(path *s, int t, double *out) {
  const epidemic *e = s->e;
  const run_susceptible *susceptible = &e->susceptible;
  const bool replay = e->modelled != NULL;
  find_means(s, true, t);
  if (replay) {
    find_means(s, false, t);
  }
  for (size_t r = 0; r < s->n; r++) {
    const size_t cell = (size_t)t * s->n + r;
    const double observed = replay ? e->y[cell] : 0;
    const double immune = susceptible->retention * s->immune[cell - s->n];
    const double taken = isinf(susceptible->alive[cell]) ? 0 : immune;
    const double remaining = fmax(susceptible->people[cell] - taken, 0);
    out[r] = fmin(next_count(s, r, cell), observed + remaining / susceptible->leaving[cell]);
    s->y[cell] = replay ? out[r] : fmax(out[r], 0);
    s->immune[cell] = immune + (s->y[cell] - observed) * susceptible->leaving[cell];
    if (replay) {
      pass_shock(s, r, observed, e->modelled[cell] ? s->observed.mean[r] : 0);
    } else {
      pass_shock(s, r, s->y[cell], fmin(s->on_path.mean[r], LARGEST_COUNT));
    }
  }
}

/* The last shocks were found with the estimated coefficients. Had the drawn ones been used, which
 * are now the path's, the filter would have taken up part of the change in the mean: the part at
 * which its steps balance, given its gain. `estimated` has the first means before the draw. */
static void match_shocks(path *s, const double *estimated) {
  find_means(s, true, s->e->depth);
  for (size_t r = 0; r < s->n; r++) {
    const double phi = s->e->shocks.persistence[r], drawn = s->on_path.mean[r];
    if (phi != 0 && s->shocks[r].explained > 0 && drawn > 0 && estimated[r] > 0) {
      const count_noise noise = noise_of(s, r);
      const double relative_variance = estimated[r] * noise.factor * noise.quadratic;
      const double gain = relative_variance / (1 + relative_variance);
      const double fading = pow(phi, s->e->shocks.gap[r]);
      s->shocks[r].level -= fading * gain / (1 - phi + phi * gain) * log(drawn / estimated[r]);
    }
  }
}

static bool has_shocks(const epidemic *e) {
  bool any = false;
  for (int r = 0; r < e->regions; r++) {
    any = any || e->shocks.persistence[r] != 0;
  }
  return any;
}

void epidemic_run(const epidemic *e, gsl_rng *rng, double *work, double *out) {
  const size_t n = (size_t)e->regions, cells = n * e->times;
  path s = {.e = e, .rng = rng, .n = n, .y = work, .immune = work + cells};
  double *vectors = s.immune + cells;
  s.on_path = (expectation){vectors, vectors + n};
  s.observed = (expectation){vectors + 2 * n, vectors + 3 * n};
  s.shocks = (shock *)(vectors + 4 * n);
  for (size_t r = 0; r < n; r++) {
    const shock last = {e->shocks.level[r], e->shocks.explained[r]};
    s.shocks[r] = shock_ahead(last, pow(e->shocks.persistence[r], e->shocks.gap[r]));
  }
  double *b = vectors + 6 * n, *z = b + n * e->equations.terms;
  memcpy(s.y, e->y, n * e->depth * sizeof(double));
  memset(s.immune, 0, n * e->depth * sizeof(double));
  draw_coefficients(e, rng, z, b);
  const bool matched = rng != NULL && e->modelled == NULL && has_shocks(e);
  if (matched) {
    s.spread = transmission_start(e, e->equations.mean, z + e->equations.roots);
    find_means(&s, true, e->depth);
    memcpy(s.observed.mean, s.on_path.mean, n * sizeof(double));
  }
  s.spread = transmission_start(e, b, z + e->equations.roots);
  if (matched) {
    match_shocks(&s, s.observed.mean);
  }
  for (int t = e->depth; t < e->times; t++) {
    advance(&s, t, out + (size_t)(t - e->depth) * n);
  }
}
