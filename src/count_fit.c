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

/* Puts a share of the step in `trial`, and returns whether a bound cut it short. */
static bool move(fitter *f, double length) {
  count_work *w = f->w;
  bool cut = false;
  for (size_t i = 0; i < f->size; i++) {
    const double change = length * w->step[i];
    const double free = fitter_is_logged(f, i) ? w->x[i] * exp(change) : w->x[i] + change;
    w->trial[i] = w->state[i] == FREE ? lsq_clamp(free, w->lower[i], w->upper[i]) : w->x[i];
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
    const bool cut = move(f, length);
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

/* Sets the variances from the present factorisation, and returns their largest relative change. */
static double update_variances(fitter *f) {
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
      const double after = lsq_clamp(wanted, fmax(before / LONGEST_VARIANCE_STEP, LEAST_VARIANCE),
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

/* A search that is still behind a `rival` objective after some steps gives up. */
static count_status maximise(fitter *f, double rival) {
  const int patience = f->p->to - f->p->from > MOST_SEARCHED_ROWS ? LARGE_RIVAL_STEPS : RIVAL_STEPS;
  bool random = false, scoring = false;
  for (size_t e = 0; e < f->q; e++) {
    random = random || f->settings->random[e];
  }
  double gain = INFINITY, change = random ? INFINITY : 0;
  for (int i = 0; i < COUNT_ITERATIONS; i++) {
    gain = fitter_find_step(f);
    if (isnan(gain) && f->order == COUNT_OBSERVED) {
      (void)fitter_evaluate(f, f->w->x, COUNT_EXPECTED);
      gain = fitter_find_step(f);
    }
    const bool near = gain < NEWTON_GAIN * (f->p->to - f->p->from);
    if (i >= patience && isfinite(rival) && objective(f) + (near ? gain : 0) < rival) {
      return COUNT_STALLED;
    }
    if (random && near) {
      change = update_variances(f);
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

/* Maximises from the other starts too, and leaves the best fit that converged. The parameters hold
 * the first start's fit, which has this `status`. */
static count_status try_other_starts(fitter *f, double level, count_status status) {
  count_work *w = f->w;
  double best = objective(f), precision[MAX_EFFECTS];
  memcpy(w->best, w->x, f->size * sizeof(double));
  memcpy(precision, w->precision, sizeof precision);
  const int starts = count_starts(f->p);
  for (int attempt = 1; attempt < starts; attempt++) {
    count_start(f, level, attempt);
    (void)fitter_evaluate(f, w->x, COUNT_EXPECTED);
    const double margin = status == COUNT_CONVERGED ? OTHER_OPTIMUM : -OTHER_OPTIMUM;
    if (maximise(f, best + margin) == COUNT_CONVERGED && objective(f) > best + margin) {
      status = COUNT_CONVERGED;
      best = objective(f);
      memcpy(w->best, w->x, f->size * sizeof(double));
      memcpy(precision, w->precision, sizeof precision);
    }
  }
  memcpy(w->x, w->best, f->size * sizeof(double));
  memcpy(w->precision, precision, sizeof precision);
  if (starts > 1) {
    (void)fitter_evaluate(f, w->x, f->settings->observed ? COUNT_OBSERVED : COUNT_EXPECTED);
  }
  return status;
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
  if (f->p->gap != NULL && (w->state[tau] == HELD || fabs(w->x[tau - 1]) >= MOST_PERSISTENCE)) {
    w->state[tau - 1] = HELD;
  }
  return fitter_eliminate_regions(f) && fitter_factorise_free(f, HELD);
}

/* Satterthwaite's degrees of freedom for a variance that holds sigma^2 (1 + phi) / (1 - phi), whose
 * logarithm has the variance 2 (3 + phi^2) / (n (1 - phi^2)) if both are estimated from n rows. The
 * rest of that variance is Poisson noise, and is known. In a short series the estimate of phi is too
 * low, by about (k + (k + 2) phi) / n with k coefficients (for k = 1, Kendall 1954). */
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
