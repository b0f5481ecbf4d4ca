/* A region's effects meet only each other and the shared parameters, so they are eliminated region
 * by region, and what is left is one system of the size of the shared parameters: the cost is
 * linear in the regions. A parameter that is on its bound and pressed against it is left out of the
 * step. */
#include "count_step.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"

/* Regions that are eliminated between two looks for Ctrl-C. */
enum { ELIMINATION_BATCH = 64 };

static void run(fitter *f, ptrdiff_t n, count_task *task) {
  if (f->settings->run != NULL) {
    f->settings->run(n, task, f, f->settings->runner_data);
    return;
  }
  for (ptrdiff_t item = 0; item < n; item++) {
    task(item, 0, f);
  }
}

double fitter_precision_of(const fitter *f, size_t i) {
  if (i < f->shared) {
    return i < f->dates ? f->settings->date_precision : 0;
  }
  return f->q > 0 ? f->w->precision[(i - f->shared) % f->q] : 0;
}

double fitter_penalty(const fitter *f, const double *x) {
  double sum = 0;
  for (size_t i = 0; i < f->size; i++) {
    sum += fitter_precision_of(f, i) * x[i] * x[i] / 2;
  }
  return sum;
}

bool fitter_is_logged(const fitter *f, size_t i) {
  return i >= f->dates && i < f->dates + (size_t)f->p->d->regressors && f->p->logged[i - f->dates];
}

bool fitter_is_noise(const fitter *f, size_t i) {
  return i >= f->dates + (size_t)f->p->d->regressors && i < f->shared;
}

double fitter_scale_of(const fitter *f, size_t i) {
  return fitter_is_logged(f, i) ? f->w->x[i] : 1;
}

static void pass_part(ptrdiff_t part, int thread, void *context) {
  (void)thread;
  fitter *f = context;
  count_add_part(f->p, f->at, f->order, &f->w->sums, (int)part);
}

double fitter_evaluate(fitter *f, const double *x, count_order order) {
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

void fitter_collect_gradient(fitter *f) {
  count_work *w = f->w;
  for (size_t i = 0; i < f->size; i++) {
    const double raw = i < f->shared ? w->sums.part->gradient[i] : w->sums.gradient[i - f->shared];
    w->gradient[i] = raw * fitter_scale_of(f, i) - fitter_precision_of(f, i) * w->x[i];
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
          row[j - f->dates] * fitter_scale_of(f, i) * fitter_scale_of(f, j);
    }
    w->reduced[i * n + i] += i < f->dates ? row[k] + fitter_precision_of(f, i) : 0;
    w->reduced[i * n + i] -=
        f->order == COUNT_OBSERVED && fitter_is_logged(f, i) ? w->gradient[i] : 0;
  }
  /* Far from its maximum the likelihood is not concave in log theta. */
  double *tau = w->reduced + n * n - 1;
  *tau = fmax(*tau, fabs(w->gradient[n - 1]) / LONGEST_THETA_STEP);
  if (f->order == COUNT_EXPECTED) {
    *tau = fmax(*tau, w->sums.part->tau_squares);
  }
  if (f->p->gap != NULL) {
    double *phi = tau - (n + 1);
    *phi = fmax(*phi, fabs(w->gradient[n - 2]) / LONGEST_PERSISTENCE_STEP);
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
        response[j] += inverse[e * q + k] * border[j] * fitter_scale_of(f, j);
      }
    }
    w->own[first + e] = inverse[e * q + e];
    w->step[n + first + e] = lsq_dot(inverse + e * q, w->gradient + n + first, q);
    const double *border = w->sums.border + (first + e) * n;
    for (size_t j = 0; j < n; j++) {
      const double along = border[j] * fitter_scale_of(f, j);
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

bool fitter_eliminate_regions(fitter *f) {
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

bool fitter_factorise_free(fitter *f, int state) {
  for (ptrdiff_t j = factorise(f); j >= 0; j = factorise(f)) {
    const bool flat = fabs(f->w->reduced[(size_t)j * (f->shared + 1)]) < NEGLIGIBLE_INFORMATION;
    if (f->order == COUNT_OBSERVED && !flat) {
      return false;
    }
    f->w->state[j] = state;
  }
  return true;
}

bool fitter_is_blocked(const count_work *w, size_t i, double direction) {
  return direction < 0 ? w->x[i] <= w->lower[i] : w->x[i] >= w->upper[i];
}

double fitter_find_step(fitter *f) {
  count_work *w = f->w;
  const int size = (int)f->shared, one = 1;
  fitter_collect_gradient(f);
  for (size_t i = 0; i < f->size; i++) {
    w->state[i] = w->state[i] > HELD ? w->state[i] : fitter_is_blocked(w, i, w->gradient[i]);
  }
  for (bool again = fitter_eliminate_regions(f); again;) {
    if (!fitter_factorise_free(f, HELD)) {
      return NAN;
    }
    for (size_t i = 0; i < f->shared; i++) {
      w->step[i] = w->state[i] == FREE ? w->trial[i] : 0;
    }
    int info = 0;
    F77_CALL(dpotrs)("U", &size, &one, w->inverse, &size, w->step, &size, &info FCONE);
    again = false;
    for (size_t i = 0; i < f->shared; i++) {
      if (w->state[i] == FREE && w->step[i] != 0 && fitter_is_blocked(w, i, w->step[i])) {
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

void fitter_invert_shared(fitter *f) {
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
