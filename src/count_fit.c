/* Newton's method with bounds, after a few steps of Fisher scoring.
 *
 * The variances of random effects maximise the Laplace approximation to the marginal likelihood
 * (Paul and Held 2011). At that maximum each is the effects' sum of squares over their effective
 * number, and it is set to that after every step. */
#include "count_fit.h"

#include <math.h>
#include <string.h>

#include "count_start.h"
#include "lsq.h"
#include "tolerances.h"

/* Puts a share of the step in `trial`, and returns whether a bound cut it short. A `cautious`
 * step keeps a share of each baseline: one that lands on its bound too soon is slow to leave it. */
static bool move(fitter *f, double length, bool cautious) {
  count_work *w = f->w;
  bool cut = false;
  for (size_t i = 0; i < f->size; i++) {
    const double change = length * w->step[i];
    const double free = fitter_is_logged(f, i) ? w->x[i] * exp(change) : w->x[i] + change;
    const bool kept = cautious && w->lower[i] > 0 && !fitter_is_logged(f, i);
    const double lower = kept ? fmax(w->lower[i], KEPT_BASELINE * w->x[i]) : w->lower[i];
    w->trial[i] = w->state[i] == FREE ? lsq_clamp(free, lower, w->upper[i]) : w->x[i];
    cut = cut || (w->state[i] == FREE && w->trial[i] != free);
  }
  return cut;
}

/* Takes as much of the step as raises the likelihood by a fair share of the promised gain, and
 * leaves the derivatives of `order` there. Returns whether it moved. */
static bool take_step(fitter *f, double gain, count_order order) {
  count_work *w = f->w;
  const double before = w->sums.part->value - fitter_penalty(f, w->x);
  for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const double length = ldexp(1, -halvings);
    const bool cut = move(f, length, f->p->gap != NULL && order == COUNT_EXPECTED);
    const double after = fitter_evaluate(f, w->trial, halvings == 0 ? order : COUNT_VALUE);
    const double rise = after - fitter_penalty(f, w->trial) - before;
    /* A gain as small as the rounding of the likelihood cannot be checked. */
    if (rise > (cut ? 0 : SUFFICIENT_GAIN * length * gain) ||
        (gain < LAST_GAIN && isfinite(rise))) {
      memcpy(w->x, w->trial, f->size * sizeof(double));
      if (halvings > 0) {
        (void)fitter_evaluate(f, w->x, order);
      }
      return true;
    }
  }
  return false;
}

/* How a variance has been moving: the logarithm of its last update, and the multiple taken of it.
 */
typedef struct {
  double last, stride;
} variance_pace;

/* A variance on its way to 0 creeps, and shocks that persist often leave it nothing to explain.
 * Once the `settled` coefficients no longer move it, each update that is much like the last is
 * taken twice as far. */
static double hasten(variance_pace *pace, double before, double wanted, bool settled) {
  const double update = log(wanted / before), ratio = update / pace->last;
  pace->stride =
      settled && ratio > CREEPING && ratio < 1 / CREEPING ? 2 * fmax(pace->stride, 1) : 1;
  pace->last = update;
  return pace->stride > 1 ? before * exp(pace->stride * update) : wanted;
}

/* Sets the variances from the present factorisation, and returns their largest relative change. */
static double update_variances(fitter *f, variance_pace *paces, bool settled) {
  count_work *w = f->w;
  const size_t n = f->shared;
  double change = 0;
  fitter_invert_shared(f);
  for (size_t e = 0; e < f->q; e++) {
    double squares = 0, effective = 0;
    for (size_t i = e; f->settings->random[e] && i < f->size - n; i += f->q) {
      const double *response = w->response + i * n;
      double variance = w->own[i];
      for (size_t j = 0; j < n; j++) {
        variance += response[j] * lsq_dot(w->inverse + j * n, response, n);
      }
      squares += (w->x[n + i] + w->step[n + i]) * (w->x[n + i] + w->step[n + i]);
      effective += 1 - variance * w->precision[e];
    }
    if (f->settings->random[e]) {
      const double before = 1 / w->precision[e];
      const double wanted = effective > 0 ? squares / effective : before * LONGEST_VARIANCE_STEP;
      const double after = lsq_clamp(hasten(paces + e, before, wanted, settled),
                                     fmax(before / LONGEST_VARIANCE_STEP, LEAST_VARIANCE),
                                     before * LONGEST_VARIANCE_STEP);
      change = fmax(change, fabs(after - before) / (before + SMALL_VARIANCE));
      w->precision[e] = 1 / after;
    }
  }
  return change;
}

/* Finds the coefficients that the others determine. Effects under a penalty determine none. */
static void find_aliased(fitter *f) {
  count_work *w = f->w;
  (void)fitter_evaluate(f, w->x, COUNT_EXPECTED);
  fitter_collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = fitter_precision_of(f, i) > 0 || fitter_is_noise(f, i) ? HELD : w->state[i];
  }
  (void)fitter_eliminate_regions(f);
  /* What the regions' effects leave of a column that they determine is rounding error. */
  const size_t k = f->shared - f->dates;
  for (size_t i = f->dates; i < f->shared - 1; i++) {
    const double raw = w->sums.part->information[i * (k + 1) + i - f->dates];
    const double left = w->reduced[i * (f->shared + 1)];
    if (w->state[i] == FREE &&
        !(left > PIVOT_TOLERANCE * raw * fitter_scale_of(f, i) * fitter_scale_of(f, i))) {
      w->state[i] = ALIASED;
    }
  }
  (void)fitter_factorise_free(f, ALIASED);
  bool changed = false;
  for (size_t i = f->dates; i < f->shared; i++) {
    changed = changed || (w->state[i] == ALIASED && w->x[i] != 0);
    w->x[i] = w->state[i] == ALIASED ? 0 : w->x[i];
  }
  if (changed) {
    (void)fitter_evaluate(f, w->x, COUNT_EXPECTED);
  }
}

/* What the search maximises. With random effects it is the Laplace approximation to the marginal
 * likelihood, with each effect's variance taken given the shared parameters. */
static double objective(const fitter *f) {
  const count_work *w = f->w;
  double value = w->sums.part->value - fitter_penalty(f, w->x);
  for (size_t i = 0; i < f->size - f->shared; i++) {
    const bool random = f->settings->random[i % f->q] && w->own[i] > 0;
    value += random ? log(w->own[i] * w->precision[i % f->q]) / 2 : 0;
  }
  return value;
}

/* Whether a search cannot catch up with a `rival` objective, after some steps and with this gain
 * in sight. A large fit gives up as soon as it is far behind. */
static bool is_hopeless(const fitter *f, double rival, int steps, double gain) {
  if (!isfinite(rival)) {
    return false;
  }
  const int rows = f->p->to - f->p->from;
  const double behind = rival - objective(f) - fmin(gain, FAR_BEHIND * rows);
  return behind > (steps >= RIVAL_STEPS        ? 0
                   : rows > MOST_SEARCHED_ROWS ? FAR_BEHIND * rows
                                               : INFINITY);
}

static bool has_random_effects(const fitter *f) {
  bool random = false;
  for (size_t e = 0; e < f->q; e++) {
    random = random || f->settings->random[e];
  }
  return random;
}

static count_status maximise(fitter *f, double rival) {
  const bool random = has_random_effects(f);
  bool scoring = false;
  variance_pace paces[MAX_EFFECTS] = {{0, 0}};
  double gain = INFINITY, change = random ? INFINITY : 0;
  for (int i = 0; i < COUNT_ITERATIONS; i++) {
    gain = fitter_find_step(f);
    if (isnan(gain) && f->order == COUNT_OBSERVED) {
      (void)fitter_evaluate(f, f->w->x, COUNT_EXPECTED);
      gain = fitter_find_step(f);
    }
    const bool near = gain < NEWTON_GAIN * (f->p->to - f->p->from);
    if (is_hopeless(f, rival, i, gain)) {
      return COUNT_STALLED;
    }
    if (random && near) {
      const bool settled = f->p->gap != NULL && gain < SETTLED_GAIN * (f->p->to - f->p->from);
      change = update_variances(f, paces, settled);
      gain = fitter_find_step(f);
    }
    if (isnan(gain) && f->order == COUNT_OBSERVED) {
      continue;
    }
    const bool last = gain < LAST_GAIN && change < VARIANCE_TOLERANCE;
    scoring = scoring || (i >= PATIENT_ITERATIONS && isfinite(change) && change > CYCLING_CHANGE);
    const count_order next = near && !scoring ? COUNT_OBSERVED : COUNT_EXPECTED;
    if (isnan(gain) || !take_step(f, gain, next) || last) {
      break;
    }
  }
  return gain < CONVERGED_GAIN && change < CONVERGED_GAIN ? COUNT_CONVERGED : COUNT_STALLED;
}

/* The best fit so far. Its parameters are the work's `best`. */
typedef struct {
  count_status status;
  double objective, precision[MAX_EFFECTS];
} optimum;

static void keep_optimum(const fitter *f, count_status status, optimum *best) {
  best->status = status;
  best->objective = objective(f);
  memcpy(f->w->best, f->w->x, f->size * sizeof(double));
  memcpy(best->precision, f->w->precision, sizeof best->precision);
}

static void return_to_optimum(fitter *f, const optimum *best) {
  memcpy(f->w->x, f->w->best, f->size * sizeof(double));
  memcpy(f->w->precision, best->precision, sizeof best->precision);
}

/* Maximises from the present parameters, and keeps the fit if it converges and is better. Of two
 * that are about as good and differ in their persistence, that of the worse is noted. */
static void challenge(fitter *f, optimum *best) {
  count_work *w = f->w;
  const double as_good = fmax(AS_GOOD, AS_GOOD_A_ROW * (f->p->to - f->p->from));
  (void)fitter_evaluate(f, w->x, COUNT_EXPECTED);
  if (maximise(f, best->objective - as_good) != COUNT_CONVERGED) {
    return;
  }
  const double lead = objective(f) - best->objective;
  const double margin = has_random_effects(f) ? OTHER_RANDOM_OPTIMUM : OTHER_OPTIMUM;
  const bool better = lead > (best->status == COUNT_CONVERGED ? margin : -margin);
  if (f->p->gap != NULL && best->status == COUNT_CONVERGED) {
    const double phi = w->x[f->shared - 2], best_phi = w->best[f->shared - 2];
    if (lead >= as_good) {
      w->other_persistence = NAN;
    } else if (lead > -as_good && fabs(phi - best_phi) > OTHER_PERSISTENCE &&
               fmax(w->x[f->shared - 1], w->best[f->shared - 1]) < log(MOST_THETA)) {
      w->other_persistence = better ? best_phi : phi;
    }
  }
  if (better) {
    keep_optimum(f, COUNT_CONVERGED, best);
    w->restarted = true;
  }
}

/* Whether the present parameters are no start for a large fit. This leaves the last derivatives,
 * but not the columns of a decay. */
static bool is_far_behind(fitter *f, double rival) {
  const fitter before = *f;
  const double value = f->w->sums.part->value;
  (void)fitter_evaluate(f, f->w->x, COUNT_VALUE);
  const bool hopeless = is_hopeless(f, rival, 0, INFINITY);
  *f = before;
  f->w->sums.part->value = value;
  return hopeless;
}

/* Tries the other starts, and leaves the best fit. The parameters hold the first start's, which has
 * this `status`. */
static count_status try_other_starts(fitter *f, double level, count_status status) {
  const int starts = count_starts(f->p);
  f->w->other_persistence = NAN;
  f->w->restarted = false;
  const bool bounded = count_lower_bounds(f);
  if (starts == 1 && !bounded && f->p->gap == NULL) {
    return status;
  }
  optimum best;
  keep_optimum(f, status, &best);
  if (bounded) {
    challenge(f, &best);
  }
  for (int attempt = 1; attempt < starts; attempt++) {
    count_start(f, level, attempt);
    challenge(f, &best);
  }
  if (f->p->gap != NULL) {
    return_to_optimum(f, &best);
    count_mirror_start(f, level);
    if (starts == 1 && !bounded && f->p->decay == NULL && is_far_behind(f, best.objective)) {
      return_to_optimum(f, &best);
      return best.status;
    }
    challenge(f, &best);
  }
  return_to_optimum(f, &best);
  (void)fitter_evaluate(f, f->w->x, f->settings->observed ? COUNT_OBSERVED : COUNT_EXPECTED);
  return best.status;
}

/* The covariance takes no account of bounds, but for those of the noise. Counts without
 * overdispersion have no shocks that could persist. */
static bool find_covariance(fitter *f, count_order order) {
  count_work *w = f->w;
  const size_t tau = f->shared - 1;
  if (f->order != order || memcmp(f->at, w->x, f->size * sizeof(double)) != 0) {
    (void)fitter_evaluate(f, w->x, order);
  }
  fitter_collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = w->state[i] > HELD ? w->state[i] : FREE;
  }
  w->state[tau] = fitter_is_blocked(w, tau, 1) || fitter_is_blocked(w, tau, -1) ? HELD : FREE;
  if (f->p->gap != NULL && (w->state[tau] == HELD || fabs(w->x[tau - 1]) >= w->upper[tau - 1])) {
    w->state[tau - 1] = HELD;
  }
  return fitter_eliminate_regions(f) && fitter_factorise_free(f, HELD);
}

/* Satterthwaite's degrees of freedom for a variance that holds sigma^2 (1 + phi) / (1 - phi), whose
 * logarithm has the variance 2 (3 + phi^2) / (n (1 - phi^2)) if both are estimated from n rows. The
 * rest of that variance is Poisson noise, and is known. In a short series the estimate of phi is
 * too low, by about (k + (k + 2) phi) / n with k coefficients (for k = 1, Kendall 1954). */
static double degrees_of_freedom(const fitter *f) {
  const count_problem *p = f->p;
  if (p->gap == NULL || f->w->state[f->shared - 1] == HELD) {
    return INFINITY;
  }
  const double rows = p->to - p->from, theta = exp(f->w->x[f->shared - 1]);
  const double estimate = f->w->x[f->shared - 2], k = p->d->regressors;
  const double phi = lsq_clamp(estimate + (k + (k + 2) * estimate) / rows, 0, MOST_PERSISTENCE);
  double shock_share = 0;
  for (int row = p->from; row < p->to; row++) {
    const double y = design_value(p->d, p->d->m - 1, row);
    shock_share += y / (y + theta) / rows;
  }
  const double left = rows - k - 2;
  return fmax(left * (1 - phi * phi) / (3 + phi * phi) / (shock_share * shock_share), LEAST_DF);
}

count_status count_fit(const count_problem *p, const count_settings *settings, count_work *work) {
  fitter f = {.p = p, .settings = settings, .w = work, .shared = count_shared(p)};
  f.size = count_size(p);
  f.dates = (size_t)p->dates;
  f.q = (size_t)p->effects;
  const double level = count_column_mean(p, p->d->m - 1);
  if (!(level > 0)) {
    return COUNT_NO_CASES;
  }
  count_start(&f, level, 0);
  find_aliased(&f);
  const count_status status = try_other_starts(&f, level, maximise(&f, -INFINITY));
  if (!(settings->observed && find_covariance(&f, COUNT_OBSERVED))) {
    (void)find_covariance(&f, COUNT_EXPECTED);
  }
  fitter_invert_shared(&f);
  work->df = degrees_of_freedom(&f);
  for (size_t i = f.dates; i < f.shared - 1; i++) {
    work->x[i] = work->state[i] == ALIASED ? NAN : work->x[i];
  }
  return status;
}
