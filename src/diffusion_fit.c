/* The curve is m times a shape, so the best m for any shape has a closed form and the solver moves
 * only the rest. A shock's first and last day put a kink in the objective at every observed time.
 * After a descent that ignores them, each day is confined between two observations, where the
 * objective is smooth, and is moved across a kink only when a fit on the other side is better. */
#include "diffusion_fit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tolerances.h"

typedef struct {
  const diffusion_space *space;
  const double *y;
  count_series counts;
  size_t skipped; /* times at the start without a count */
  lsq_control control;
  double *shape, *work;
  double coef[DIFFUSION_MAX_TERMS]; /* at the point last evaluated */
  bool out_of_memory;
} fitter;

/* A position in the coordinates, with the box that it was fitted in. */
typedef struct {
  double x[DIFFUSION_MAX_TERMS], lower[DIFFUSION_MAX_TERMS], upper[DIFFUSION_MAX_TERMS];
  double rss;
  lsq_status status;
} point;

/* Sets the coefficients at x, with the best m. Returns the squared length of the shape, or NaN. For
 * counts it leaves the shape's increments, and returns 1. */
static double profile_size(fitter *f, const double *x) {
  const diffusion_space *space = f->space;
  const size_t n = space->curve->n;
  if (!diffusion_from_space(space, x, f->coef) ||
      !diffusion_shape(space->curve, f->coef, f->shape, f->work)) {
    return NAN;
  }
  if (f->y == NULL) {
    count_increments(f->shape, n, n, space->k);
    const bool found =
        count_scales(&f->counts, f->shape + f->skipped, space->lower[0], space->upper[0]);
    f->coef[0] = f->counts.size;
    return found ? 1 : NAN;
  }
  const double length = lsq_dot(f->shape, f->shape, n);
  f->coef[0] = lsq_clamp(lsq_dot(f->shape, f->y, n) / length, space->lower[0], space->upper[0]);
  return length;
}

/* The deviance residuals of the counts and their Jacobian, net of the scales while m is free. */
static void count_jacobian(fitter *f, bool m_is_free, double *residuals, double *jacobian) {
  const size_t n = f->counts.n, stride = f->space->curve->n;
  const double *shape = f->shape + f->skipped;
  double *slope = f->work, *along = f->work + n;
  count_residuals(&f->counts, shape, residuals, slope);
  for (size_t i = 0; i < n; i++) {
    along[i] = slope[i] * shape[i];
  }
  for (size_t j = 1; j < f->space->k; j++) {
    double *column = jacobian + (j - 1) * n;
    for (size_t i = 0; i < n; i++) {
      column[i] = slope[i] * shape[j * stride + i];
    }
  }
  if (m_is_free) {
    count_project(&f->counts, along, jacobian, f->space->k - 1);
  }
}

/* Variable projection with Kaufman's (1975) Jacobian: while m is free, each derivative loses its
 * component along the shape. The solver does not see m, so its x starts at coordinate 1. */
static bool projected_residuals(const double *free_x, double *residuals, double *jacobian,
                                void *data) {
  fitter *f = data;
  const diffusion_space *space = f->space;
  const size_t n = space->curve->n;
  double x[DIFFUSION_MAX_TERMS] = {0};
  memcpy(x + 1, free_x, (space->k - 1) * sizeof(double));
  const double length = profile_size(f, x), m = f->coef[0];
  if (!(length > 0)) {
    return false;
  }
  const double *shape = f->shape;
  const bool m_is_free = m > space->lower[0] && m < space->upper[0];
  diffusion_chain_rule(space, x, f->coef, f->shape);
  if (f->y == NULL) {
    count_jacobian(f, m_is_free, residuals, jacobian);
    return true;
  }
  for (size_t i = 0; i < n; i++) {
    residuals[i] = m * shape[i] - f->y[i];
  }
  for (size_t j = 1; j < space->k; j++) {
    const double *column = shape + j * n;
    const double along = m_is_free ? lsq_dot(column, shape, n) / length : 0;
    for (size_t i = 0; i < n; i++) {
      jacobian[(j - 1) * n + i] = m * (column[i] - along * shape[i]);
    }
  }
  return true;
}

static void descend(fitter *f, point *at, lsq_control control) {
  const lsq_problem problem = {f->space->curve->n - f->skipped,
                               f->space->k - 1,
                               projected_residuals,
                               f,
                               at->lower + 1,
                               at->upper + 1};
  at->status = lsq_solve(&problem, control, at->x + 1, &at->rss);
  f->out_of_memory = f->out_of_memory || at->status == LSQ_NO_MEMORY;
}

static void open_box(const diffusion_space *space, point *at) {
  memcpy(at->lower, space->lower, sizeof at->lower);
  memcpy(at->upper, space->upper, sizeof at->upper);
}

static void descend_with_days_held(fitter *f, point *at) {
  const diffusion_space *space = f->space;
  for (size_t j = 1; j < space->k; j++) {
    if (space->axes[j] == AXIS_DAY || space->axes[j] == AXIS_PERIOD) {
      at->lower[j] = at->x[j];
      at->upper[j] = at->x[j];
    }
  }
  descend(f, at, (lsq_control){HELD_ITERATIONS, HELD_TOLERANCE});
  open_box(space, at);
}

/* Confines day j to the interval between two observations that holds `day`, where the objective is
 * smooth. The interval stops just short of its end, whose derivative belongs to the next one. */
static void confine(const diffusion_space *space, point *at, size_t j, double day) {
  const diffusion_curve *curve = space->curve;
  size_t next = 0;
  while (next < curve->n && curve->time[next] <= day) {
    next++;
  }
  at->lower[j] = next > 0 ? fmax(curve->time[next - 1], space->lower[j]) : space->lower[j];
  at->upper[j] = space->upper[j];
  if (next < curve->n && curve->time[next] < space->upper[j]) {
    at->upper[j] = nextafter(curve->time[next], -INFINITY);
  } else if (next > 0 && at->lower[j] == at->upper[j] && space->lower[j] < space->upper[j]) {
    at->lower[j] = fmax(next > 1 ? curve->time[next - 2] : -INFINITY, space->lower[j]);
  }
}

/* Fits with day j in the next interval to one side, and keeps the result if it is better. */
static bool cross_kink(fitter *f, point *at, size_t j, bool later, bool from_afar) {
  const diffusion_space *space = f->space;
  const double edge = later ? at->upper[j] : at->lower[j];
  const bool on_edge = at->x[j] == edge;
  if (edge == (later ? space->upper[j] : space->lower[j]) || !(on_edge || from_afar)) {
    return false;
  }
  point trial = *at;
  trial.x[j] = nextafter(edge, later ? INFINITY : -INFINITY);
  confine(space, &trial, j, trial.x[j]);
  if (from_afar) {
    trial.x[j] = (trial.lower[j] + trial.upper[j]) / 2;
  }
  descend(f, &trial, f->control);
  const bool better = trial.rss < at->rss * (1 - KINK_GAIN * f->control.tolerance);
  if (better) {
    *at = trial;
  }
  return better;
}

/* Fits with each day confined, and crosses kinks while that helps: those that a day has reached,
 * or with `from_afar` the nearest on either side. */
static void settle_days(fitter *f, point *at, bool from_afar) {
  const diffusion_space *space = f->space;
  bool moved = false;
  for (size_t j = 1; j < space->k; j++) {
    if (space->axes[j] == AXIS_DAY) {
      confine(space, at, j, at->x[j]);
      moved = true;
    }
  }
  if (moved) {
    descend(f, at, f->control);
  }
  for (int round = 0; moved && round < MAX_KINK_ROUNDS; round++) {
    moved = false;
    for (size_t j = 1; j < space->k; j++) {
      if (space->axes[j] == AXIS_DAY) {
        moved |= cross_kink(f, at, j, true, from_afar) || cross_kink(f, at, j, false, from_afar);
      }
    }
  }
  for (size_t j = 1; j < space->k; j++) {
    if (space->axes[j] == AXIS_DAY && at->x[j] == at->upper[j] && at->x[j] < space->upper[j]) {
      at->x[j] = nextafter(at->x[j], INFINITY);
    }
  }
}

/* Writes the coefficients at a point, and which bounds they are on. */
static void report(fitter *f, point *at, double *coef, int *bound) {
  const diffusion_space *space = f->space;
  if (!(profile_size(f, at->x) > 0)) {
    at->status = LSQ_INFEASIBLE;
    at->rss = INFINITY;
    return;
  }
  at->x[0] = f->coef[0];
  for (size_t j = 0; j < space->k; j++) {
    const int side = lsq_side(at->x[j], space->lower[j], space->upper[j]);
    coef[j] = f->coef[j];
    bound[j] = space->axes[j] == AXIS_POWER ? -side : side;
    if (space->axes[j] == AXIS_PHASE) {
      bound[j - 1] = abs(bound[j - 1]);
      bound[j] = bound[j - 1];
    }
  }
}

/* Sets theta to its best value at the point, and returns how far its logarithm moved. */
static double update_theta(fitter *f, point *at) {
  double moved = 0;
  if (f->y == NULL && profile_size(f, at->x) > 0) {
    const double value =
        count_theta(&f->counts, f->shape + f->skipped, f->control.tolerance, &moved);
    at->rss = exp(-2 * value / (double)f->counts.n);
  }
  return moved;
}

lsq_status diffusion_fit(const diffusion_space *space, const diffusion_data *data,
                         diffusion_effort effort, lsq_control control, double *coef, double *rss,
                         int *bound) {
  const size_t n = space->curve->n;
  double *memory = calloc(n * (space->k + 2), sizeof(double));
  *rss = INFINITY;
  memset(bound, 0, space->k * sizeof(int));
  if (memory == NULL) {
    return LSQ_NO_MEMORY;
  }
  fitter f = {.space = space, .y = data->y, .counts = data->counts, .control = control};
  f.skipped = data->y ? 0 : n - data->counts.n;
  f.work = memory;
  f.shape = memory + 2 * n;
  point at = {.rss = INFINITY};
  open_box(space, &at);
  diffusion_to_space(space, coef, at.x);
  if (effort == EFFORT_SCAN) {
    descend_with_days_held(&f, &at);
  } else {
    (void)update_theta(&f, &at);
  }
  const int rounds = effort >= EFFORT_EXACT ? THETA_ROUNDS : 1;
  for (int round = 0; round < rounds; round++) {
    open_box(space, &at);
    descend(&f, &at, control);
    if (effort >= EFFORT_EXACT && isfinite(at.rss)) {
      settle_days(&f, &at, effort == EFFORT_NEARBY);
    }
    /* A scan only ranks its starts, which the deviance at one theta does as well. */
    if (effort == EFFORT_SCAN || !isfinite(at.rss) ||
        update_theta(&f, &at) <= THETA_SLACK * sqrt(control.tolerance)) {
      break;
    }
  }
  if (isfinite(at.rss)) {
    report(&f, &at, coef, bound);
  }
  free(memory);
  *rss = at.rss;
  return f.out_of_memory ? LSQ_NO_MEMORY : at.status;
}
