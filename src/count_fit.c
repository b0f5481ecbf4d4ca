/* Newton's method with bounds, after a few steps of Fisher scoring.
 *
 * A region's effects meet only each other and the shared parameters, so they are eliminated region
 * by region, and what is left is one system of the size of the shared parameters: the cost is
 * linear in the regions. A parameter that is on its bound and pressed against it is left out of the
 * step.
 *
 * The variances of random effects maximise the Laplace approximation to the marginal likelihood
 * (Paul and Held 2011). At that maximum each is the effects' sum of squares over their effective
 * number, and it is set to that after every step. */
#include "count_fit.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"

/* What keeps a parameter out of a step. The last two are for good. */
enum { FREE, HELD, GIVEN, ALIASED };

/* Regions that are eliminated between two looks for Ctrl-C. */
enum { ELIMINATION_BATCH = 64 };

typedef struct {
  const count_problem *p;
  const count_settings *settings;
  count_work *w;
  size_t shared, size, dates, q;
  const double *at; /* the parameters of the present pass */
  count_order order;
  bool definite; /* whether every region's block was positive definite */
} fitter;

static void run(fitter *f, ptrdiff_t n, count_task *task) {
  if (f->settings->run != NULL) {
    f->settings->run(n, task, f, f->settings->runner_data);
    return;
  }
  for (ptrdiff_t item = 0; item < n; item++) {
    task(item, 0, f);
  }
}

static double precision_of(const fitter *f, size_t i) {
  if (i < f->shared) {
    return i < f->dates ? f->settings->date_precision : 0;
  }
  return f->q > 0 ? f->w->precision[(i - f->shared) % f->q] : 0;
}

static double penalty(const fitter *f, const double *x) {
  double sum = 0;
  for (size_t i = 0; i < f->size; i++) {
    sum += precision_of(f, i) * x[i] * x[i] / 2;
  }
  return sum;
}

static bool is_logged(const fitter *f, size_t i) {
  return i >= f->dates && i < f->shared - 1 && f->p->logged[i - f->dates];
}

/* The derivative of a parameter by the coordinate in which it moves. */
static double scale_of(const fitter *f, size_t i) {
  return is_logged(f, i) ? f->w->x[i] : 1;
}

static void pass_part(ptrdiff_t part, int thread, void *context) {
  (void)thread;
  fitter *f = context;
  count_add_part(f->p, f->at, f->order, &f->w->sums, (int)part);
}

/* One pass over the rows. Returns the log-likelihood, and leaves the derivatives in part 0. */
static double evaluate(fitter *f, const double *x, count_order order) {
  count_sums *sums = &f->w->sums;
  count_part *total = sums->part;
  f->at = x;
  f->order = order;
  count_prepare(f->p, x, sums);
  run(f, sums->parts, pass_part);
  for (const count_part *part = total + 1; part < total + sums->parts; part++) {
    total->value += part->value;
    total->tau_squares += part->tau_squares;
    for (size_t i = 0; order != COUNT_VALUE && i < f->shared; i++) {
      total->gradient[i] += part->gradient[i];
    }
    for (size_t i = 0; order != COUNT_VALUE && i < f->shared * (f->shared - f->dates + 1); i++) {
      total->information[i] += part->information[i];
    }
  }
  return total->value;
}

static void collect_gradient(fitter *f) {
  count_work *w = f->w;
  for (size_t i = 0; i < f->size; i++) {
    const double raw = i < f->shared ? w->sums.part->gradient[i] : w->sums.gradient[i - f->shared];
    w->gradient[i] = raw * scale_of(f, i) - precision_of(f, i) * w->x[i];
  }
}

/* The shared parameters' information: the upper triangle of a column-major matrix. */
static void collect_information(fitter *f) {
  count_work *w = f->w;
  const size_t n = f->shared, k = n - f->dates;
  const double *rows = w->sums.part->information;
  memset(w->reduced, 0, n * n * sizeof(double));
  for (size_t i = 0; i < n; i++) {
    const double *row = rows + i * (k + 1);
    const size_t count = i < f->dates ? k : i - f->dates + 1;
    for (size_t j = f->dates; j < f->dates + count; j++) {
      w->reduced[i < j ? j * n + i : i * n + j] =
          row[j - f->dates] * scale_of(f, i) * scale_of(f, j);
    }
    w->reduced[i * n + i] += i < f->dates ? row[k] + precision_of(f, i) : 0;
    w->reduced[i * n + i] -= f->order == COUNT_OBSERVED && is_logged(f, i) ? w->gradient[i] : 0;
  }
  /* Far from its maximum the likelihood is not concave in log theta. */
  double *tau = w->reduced + n * n - 1;
  *tau = fmax(*tau, fabs(w->gradient[n - 1]) / LONGEST_THETA_STEP);
  if (f->order == COUNT_EXPECTED) {
    *tau = fmax(*tau, w->sums.part->tau_squares);
  }
}

/* Inverts a region's block, with the effects that are held cut loose. */
static bool invert_block(const fitter *f, size_t g, double *inverse) {
  const int q = (int)f->q;
  const int *state = f->w->state + f->shared + g * f->q;
  for (int e = 0; e < q; e++) {
    for (int k = 0; k < q; k++) {
      const double value = f->w->sums.block[(g * f->q + e) * f->q + k];
      const bool free = state[e] == FREE && state[k] == FREE;
      inverse[e * q + k] = free ? value + (e == k ? f->w->precision[e] : 0) : e == k;
    }
  }
  int info = 0;
  F77_CALL(dpotrf)("U", &q, inverse, &q, &info FCONE);
  if (info == 0) {
    F77_CALL(dpotri)("U", &q, inverse, &q, &info FCONE);
  }
  for (int e = 0; e < q; e++) {
    for (int k = 0; k <= e; k++) {
      inverse[e * q + k] *= state[e] == FREE && state[k] == FREE;
      inverse[k * q + e] = inverse[e * q + k];
    }
  }
  return info == 0;
}

/* Takes region g's effects out of the shared system, and starts their own step. */
static void eliminate_region(fitter *f, size_t g) {
  count_work *w = f->w;
  const size_t n = f->shared, q = f->q, first = g * q;
  double inverse[MAX_EFFECTS * MAX_EFFECTS];
  f->definite = invert_block(f, g, inverse) && f->definite;
  for (size_t e = 0; e < q; e++) {
    double *response = w->response + (first + e) * n;
    memset(response, 0, n * sizeof(double));
    for (size_t k = 0; k < q; k++) {
      const double *border = w->sums.border + (first + k) * n;
      for (size_t j = 0; j < n; j++) {
        response[j] += inverse[e * q + k] * border[j] * scale_of(f, j);
      }
    }
    w->own[first + e] = inverse[e * q + e];
    w->step[n + first + e] = lsq_dot(inverse + e * q, w->gradient + n + first, q);
    const double *border = w->sums.border + (first + e) * n;
    for (size_t j = 0; j < n; j++) {
      const double along = border[j] * scale_of(f, j);
      double *column = w->reduced + j * n;
      for (size_t i = 0; i <= j; i++) {
        column[i] -= along * response[i];
      }
      w->trial[j] -= response[j] * w->gradient[n + first + e];
    }
  }
}

static void no_task(ptrdiff_t item, int thread, void *context) {
  (void)item;
  (void)thread;
  (void)context;
}

/* Leaves the shared system in `reduced` and its right side in `trial`. */
static bool eliminate_regions(fitter *f) {
  collect_information(f);
  memcpy(f->w->trial, f->w->gradient, f->shared * sizeof(double));
  f->definite = true;
  for (size_t g = 0; f->q > 0 && g < (size_t)f->p->groups; g++) {
    eliminate_region(f, g);
    if (g % ELIMINATION_BATCH == 0) {
      run(f, 1, no_task);
    }
  }
  return f->definite;
}

/* Factorises the free part of the shared system into `inverse`. Returns the first parameter that
 * the earlier ones determine, or -1. */
static ptrdiff_t factorise(fitter *f) {
  count_work *w = f->w;
  const size_t n = f->shared;
  for (size_t j = 0; j < n; j++) {
    for (size_t i = 0; i <= j; i++) {
      const bool free = w->state[i] == FREE && w->state[j] == FREE;
      w->inverse[j * n + i] = free ? w->reduced[j * n + i] : i == j;
    }
  }
  const int size = (int)n;
  int info = 0;
  F77_CALL(dpotrf)("U", &size, w->inverse, &size, &info FCONE);
  for (size_t j = 0; j < (info > 0 ? (size_t)info - 1 : n); j++) {
    const double pivot = w->inverse[j * n + j];
    if (w->state[j] == FREE && !(pivot * pivot > PIVOT_TOLERANCE * w->reduced[j * n + j])) {
      return (ptrdiff_t)j;
    }
  }
  return (ptrdiff_t)info - 1;
}

/* Factorises, setting to `state` what cannot be told apart. The observed information must be
 * positive definite as it is. */
static bool factorise_free(fitter *f, int state) {
  for (ptrdiff_t j = factorise(f); j >= 0; j = factorise(f)) {
    const bool flat = fabs(f->w->reduced[(size_t)j * (f->shared + 1)]) < NEGLIGIBLE_INFORMATION;
    if (f->order == COUNT_OBSERVED && !flat) {
      return false;
    }
    f->w->state[j] = state;
  }
  return true;
}

/* Whether a move in this direction would leave the bounds. */
static bool is_blocked(const count_work *w, size_t i, double direction) {
  return direction < 0 ? w->x[i] <= w->lower[i] : w->x[i] >= w->upper[i];
}

/* The step, and the gain that it promises; NaN if the information is not positive definite. */
static double find_step(fitter *f) {
  count_work *w = f->w;
  const int size = (int)f->shared, one = 1;
  collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = w->state[i] > HELD ? w->state[i] : is_blocked(w, i, w->gradient[i]);
  }
  for (bool again = eliminate_regions(f); again;) {
    if (!factorise_free(f, HELD)) {
      return NAN;
    }
    for (size_t i = 0; i < f->shared; i++) {
      w->step[i] = w->state[i] == FREE ? w->trial[i] : 0;
    }
    int info = 0;
    F77_CALL(dpotrs)("U", &size, &one, w->inverse, &size, w->step, &size, &info FCONE);
    again = false;
    for (size_t i = 0; i < f->shared; i++) {
      if (w->state[i] == FREE && w->step[i] != 0 && is_blocked(w, i, w->step[i])) {
        w->state[i] = HELD;
        again = true;
      }
    }
  }
  for (size_t i = f->shared; i < f->size; i++) {
    w->step[i] -= lsq_dot(w->response + (i - f->shared) * f->shared, w->step, f->shared);
  }
  return f->definite ? lsq_dot(w->step, w->gradient, f->size) : NAN;
}

/* Puts a share of the step in `trial`, and returns whether a bound cut it short. */
static bool move(fitter *f, double length) {
  count_work *w = f->w;
  bool cut = false;
  for (size_t i = 0; i < f->size; i++) {
    const double change = length * w->step[i];
    const double free = is_logged(f, i) ? w->x[i] * exp(change) : w->x[i] + change;
    w->trial[i] = w->state[i] == FREE ? lsq_clamp(free, w->lower[i], w->upper[i]) : w->x[i];
    cut = cut || (w->state[i] == FREE && w->trial[i] != free);
  }
  return cut;
}

/* Takes as much of the step as raises the likelihood by a fair share of the promised gain, and
 * leaves the derivatives of `order` there. Returns whether it moved. */
static bool take_step(fitter *f, double gain, count_order order) {
  count_work *w = f->w;
  const double before = w->sums.part->value - penalty(f, w->x);
  for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const double length = ldexp(1, -halvings);
    const bool cut = move(f, length);
    const double after = evaluate(f, w->trial, halvings == 0 ? order : COUNT_VALUE);
    const double rise = after - penalty(f, w->trial) - before;
    /* A gain as small as the rounding of the likelihood cannot be checked. */
    if (rise > (cut ? 0 : SUFFICIENT_GAIN * length * gain) ||
        (gain < LAST_GAIN && isfinite(rise))) {
      memcpy(w->x, w->trial, f->size * sizeof(double));
      if (halvings > 0) {
        (void)evaluate(f, w->x, order);
      }
      return true;
    }
  }
  return false;
}

/* Turns the factor in `inverse` into the covariance, with zeros for what is not free. */
static void invert_shared(fitter *f) {
  count_work *w = f->w;
  const size_t n = f->shared;
  const int size = (int)n;
  int info = 0;
  F77_CALL(dpotri)("U", &size, w->inverse, &size, &info FCONE);
  for (size_t j = 0; j < n; j++) {
    for (size_t i = 0; i <= j; i++) {
      w->inverse[j * n + i] *= w->state[i] == FREE && w->state[j] == FREE;
      w->inverse[i * n + j] = w->inverse[j * n + i];
    }
  }
}

/* Sets the variances from the present factorisation, and returns their largest relative change. */
static double update_variances(fitter *f) {
  count_work *w = f->w;
  const size_t n = f->shared;
  double change = 0;
  invert_shared(f);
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
    w->lower[i] = role < COMPONENTS ? 0 : -INFINITY;
    w->upper[i] = INFINITY;
    if (role == ROLE_BASELINE || is_logged(f, i)) {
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
  (void)evaluate(f, w->x, COUNT_EXPECTED);
  collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = precision_of(f, i) > 0 || i == f->shared - 1 ? HELD : w->state[i];
  }
  (void)eliminate_regions(f);
  /* What the regions' effects leave of a column that they determine is rounding error. */
  const size_t k = f->shared - f->dates;
  for (size_t i = f->dates; i < f->shared - 1; i++) {
    const double raw = w->sums.part->information[i * (k + 1) + i - f->dates];
    const double left = w->reduced[i * (f->shared + 1)];
    if (w->state[i] == FREE && !(left > PIVOT_TOLERANCE * raw * scale_of(f, i) * scale_of(f, i))) {
      w->state[i] = ALIASED;
    }
  }
  (void)factorise_free(f, ALIASED);
  bool changed = false;
  for (size_t i = f->dates; i < f->shared; i++) {
    changed = changed || (w->state[i] == ALIASED && w->x[i] != 0);
    w->x[i] = w->state[i] == ALIASED ? 0 : w->x[i];
  }
  if (changed) {
    (void)evaluate(f, w->x, COUNT_EXPECTED);
  }
}

static count_status maximise(fitter *f) {
  bool random = false;
  for (size_t e = 0; e < f->q; e++) {
    random = random || f->settings->random[e];
  }
  double gain = INFINITY, change = random ? INFINITY : 0;
  for (int i = 0; i < COUNT_ITERATIONS; i++) {
    gain = find_step(f);
    if (isnan(gain) && f->order == COUNT_OBSERVED) {
      (void)evaluate(f, f->w->x, COUNT_EXPECTED);
      gain = find_step(f);
    }
    const bool near = gain < NEWTON_GAIN * (f->p->to - f->p->from);
    if (random && near) {
      change = update_variances(f);
      gain = find_step(f);
    }
    if (isnan(gain) && f->order == COUNT_OBSERVED) {
      continue;
    }
    const bool last = gain < LAST_GAIN && change < VARIANCE_TOLERANCE;
    if (isnan(gain) || !take_step(f, gain, near ? COUNT_OBSERVED : COUNT_EXPECTED) || last) {
      break;
    }
  }
  return gain < CONVERGED_GAIN && change < CONVERGED_GAIN ? COUNT_CONVERGED : COUNT_STALLED;
}

/* The covariance takes no account of bounds, but for those of theta. */
static bool find_covariance(fitter *f, count_order order) {
  count_work *w = f->w;
  const size_t tau = f->shared - 1;
  (void)evaluate(f, w->x, order);
  collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = w->state[i] > HELD ? w->state[i] : FREE;
  }
  w->state[tau] = is_blocked(w, tau, 1) || is_blocked(w, tau, -1) ? HELD : FREE;
  return eliminate_regions(f) && factorise_free(f, HELD);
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
  invert_shared(&f);
  for (size_t i = f.dates; i < f.shared - 1; i++) {
    work->x[i] = work->state[i] == ALIASED ? NAN : work->x[i];
  }
  return status;
}
