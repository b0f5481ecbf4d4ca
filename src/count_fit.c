/* Newton's method with bounds, after a few steps of Fisher scoring.
 *
 * The variances of random effects maximise the Laplace approximation to the marginal likelihood
 * (Paul and Held 2011). At that maximum each is the effects' sum of squares over their effective
 * number, and it is set to that after every step. */
#include "count_fit.h"

#include <math.h>
#include <string.h>

#include "count_step.h"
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

static double column_mean(const count_problem *p, int j) {
  double sum = 0;
  for (int row = p->from; row < p->to; row++) {
    const double value = design_value(p->d, j, row);
    const bool offset = j < p->d->regressors && p->role[j] == ROLE_BASELINE && p->offset != NULL;
    sum += offset ? value * exp(p->offset[row]) : value;
  }
  return sum / (p->to - p->from);
}

/* The baseline starts with a fifth of the mean count, and the other additive terms share the rest.
 * A baseline stays just above 0, so that no mean is 0. */
static void start(fitter *f, double level) {
  const count_problem *p = f->p;
  count_work *w = f->w;
  int shares = 0;
  double baseline = 0;
  for (int j = 0; j < p->d->regressors; j++) {
    shares += p->role[j] == ROLE_WITHIN || p->role[j] == ROLE_BETWEEN;
    baseline = p->role[j] == ROLE_BASELINE ? level / 5 / column_mean(p, j) : baseline;
  }
  for (size_t i = 0; i < f->size; i++) {
    const int j = (int)i - p->dates;
    const bool coefficient = i >= f->dates && i < f->shared - 1;
    const int role = coefficient     ? p->role[j]
                     : i < f->shared ? ROLE_OVERALL
                                     : p->effect_role[(i - f->shared) % (f->q > 0 ? f->q : 1)];
    const double mean = role == ROLE_WITHIN || role == ROLE_BETWEEN ? column_mean(p, j) : 0;
    w->x[i] = mean > 0 ? level * 4 / 5 / (shares * mean) : role == ROLE_DECAY;
    w->x[i] = role == ROLE_BASELINE ? baseline : w->x[i];
    w->lower[i] = mean_roles[role].action == ADDS ? 0 : -INFINITY;
    w->upper[i] = INFINITY;
    if (role == ROLE_BASELINE || fitter_is_logged(f, i)) {
      w->lower[i] = LEAST_SHARE * w->x[i];
    } else if (role == ROLE_DECAY || (!coefficient && role != ROLE_BASELINE)) {
      w->lower[i] = -LARGEST_EFFECT;
      w->upper[i] = LARGEST_EFFECT;
    }
    w->state[i] = coefficient && !isnan(f->settings->given[j]) ? GIVEN : FREE;
    w->x[i] = w->state[i] == GIVEN ? f->settings->given[j] : w->x[i];
  }
  w->lower[f->shared - 1] = log(LEAST_THETA);
  w->upper[f->shared - 1] = log(MOST_THETA);
  memcpy(w->precision, f->settings->precision, f->q * sizeof(double));
}

/* Finds the coefficients that the others determine. Effects under a penalty determine none. */
static void find_aliased(fitter *f) {
  count_work *w = f->w;
  (void)fitter_evaluate(f, w->x, COUNT_EXPECTED);
  fitter_collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = fitter_precision_of(f, i) > 0 || i == f->shared - 1 ? HELD : w->state[i];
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

static count_status maximise(fitter *f) {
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

/* The covariance takes no account of bounds, but for those of theta. */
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
  return fitter_eliminate_regions(f) && fitter_factorise_free(f, HELD);
}

count_status count_fit(const count_problem *p, const count_settings *settings, count_work *work) {
  fitter f = {.p = p, .settings = settings, .w = work, .shared = count_shared(p)};
  f.size = count_size(p);
  f.dates = (size_t)p->dates;
  f.q = (size_t)p->effects;
  const double level = column_mean(p, p->d->m - 1);
  if (!(level > 0)) {
    return COUNT_NO_CASES;
  }
  start(&f, level);
  find_aliased(&f);
  const count_status status = maximise(&f);
  if (!(settings->observed && find_covariance(&f, COUNT_OBSERVED))) {
    (void)find_covariance(&f, COUNT_EXPECTED);
  }
  fitter_invert_shared(&f);
  for (size_t i = f.dates; i < f.shared - 1; i++) {
    work->x[i] = work->state[i] == ALIASED ? NAN : work->x[i];
  }
  return status;
}
