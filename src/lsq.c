/* GSL's solver knows no bounds, so the box is imposed around it. Trial points are projected into
 * the box before they are evaluated, and a coordinate that the gradient presses against its bound
 * is dropped from the step. A point outside the curve's domain gets a huge residual, which makes
 * GSL shorten the step as it would for any bad one. */
#include "lsq.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multilarge_nlinear.h>
#include <math.h>
#include <stdlib.h>

#include "tolerances.h"

typedef struct {
  const lsq_problem *problem;
  double *x, *jacobian; /* at the latest trial point */
  double trial_rss, rss, tolerance;
} solver;

/* Four partial sums let the processor overlap the additions. */
double lsq_dot(const double *a, const double *b, size_t n) {
  double sum[4] = {0, 0, 0, 0};
  size_t i = 0;
  for (; i + 4 <= n; i += 4) {
    sum[0] += a[i] * b[i];
    sum[1] += a[i + 1] * b[i + 1];
    sum[2] += a[i + 2] * b[i + 2];
    sum[3] += a[i + 3] * b[i + 3];
  }
  for (; i < n; i++) {
    sum[0] += a[i] * b[i];
  }
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static void project(const lsq_problem *problem, const double *x, double *inside) {
  for (size_t j = 0; j < problem->k; j++) {
    inside[j] = lsq_clamp(x[j], problem->lower[j], problem->upper[j]);
  }
}

static int trial_residuals(const gsl_vector *x, void *data, gsl_vector *f) {
  solver *s = data;
  const lsq_problem *problem = s->problem;
  project(problem, x->data, s->x);
  const bool feasible = problem->evaluate(s->x, f->data, s->jacobian, problem->data);
  s->trial_rss = feasible ? lsq_dot(f->data, f->data, problem->n) : INFINITY;
  if (!isfinite(s->trial_rss)) {
    /* A residual longer than the present one makes GSL shorten the step. */
    gsl_vector_set_all(f, INFEASIBLE_RESIDUAL);
    return isfinite(s->rss) ? GSL_SUCCESS : GSL_EDOM;
  }
  /* Stop at a point that is neither better nor noticeably worse: only rounding is left. */
  const bool flat =
      s->trial_rss >= s->rss && s->trial_rss <= s->rss * (1 + LEVEL_SHARE * s->tolerance);
  return flat ? GSL_ENOPROG : GSL_SUCCESS;
}

/* GSL asks for J'f and J'J only at the trial point that it has just accepted. A coordinate that
 * the gradient presses against its bound is cut loose from the others, so its step is zero. */
static int normal_equations(CBLAS_TRANSPOSE_t transpose, const gsl_vector *x, const gsl_vector *f,
                            void *data, gsl_vector *gradient, gsl_matrix *gram) {
  (void)transpose;
  (void)x;
  solver *s = data;
  const lsq_problem *problem = s->problem;
  const size_t n = problem->n;
  s->rss = s->trial_rss;
  gsl_matrix_set_zero(gram);
  for (size_t j = 0; j < problem->k; j++) {
    const double *column = s->jacobian + j * n;
    double *row = gram->data + j * gram->tda;
    const double slope = lsq_dot(column, f->data, n);
    const bool pressed = (s->x[j] <= problem->lower[j] && slope >= 0) ||
                         (s->x[j] >= problem->upper[j] && slope <= 0);
    gradient->data[j] = pressed ? 0 : slope;
    for (size_t i = 0; i < j && gradient->data[j] != 0; i++) {
      row[i] = gradient->data[i] == 0 ? 0 : lsq_dot(column, s->jacobian + i * n, n);
    }
    /* The floor keeps a coordinate that has no effect from taking a boundless step. */
    row[j] = lsq_dot(column, column, n) + CURVATURE_FLOOR * s->rss;
    if (!isfinite(row[j])) {
      return GSL_EDOM;
    }
  }
  return GSL_SUCCESS;
}

static lsq_status iterate(solver *s, gsl_multilarge_nlinear_workspace *work, int iterations,
                          double *x) {
  int small_steps = 0;
  for (int i = 0; i < iterations; i++) {
    const double before = s->rss;
    const int status = gsl_multilarge_nlinear_iterate(work);
    double *position = gsl_multilarge_nlinear_position(work)->data;
    project(s->problem, position, position);
    project(s->problem, position, x);
    small_steps = before - s->rss <= s->tolerance * s->rss ? small_steps + 1 : 0;
    if (status != GSL_SUCCESS || small_steps == 2) {
      return LSQ_CONVERGED;
    }
  }
  return LSQ_OUT_OF_STEPS;
}

lsq_status lsq_solve(const lsq_problem *problem, lsq_control control, double *x, double *rss) {
  const size_t n = problem->n, k = problem->k;
  gsl_multilarge_nlinear_parameters settings = gsl_multilarge_nlinear_default_parameters();
  settings.trs = gsl_multilarge_nlinear_trs_lm;
  settings.solver = gsl_multilarge_nlinear_solver_cholesky;
  gsl_multilarge_nlinear_workspace *work =
      gsl_multilarge_nlinear_alloc(gsl_multilarge_nlinear_trust, &settings, n, k);
  double *memory = calloc((n + 1) * k, sizeof(double));
  lsq_status status = LSQ_NO_MEMORY;
  *rss = INFINITY;
  if (work != NULL && memory != NULL) {
    solver s = {problem, memory, memory + k, INFINITY, INFINITY, control.tolerance};
    gsl_multilarge_nlinear_fdf functions = {
        .f = trial_residuals, .df = normal_equations, .n = n, .p = k, .params = &s};
    project(problem, x, x);
    gsl_vector_view start = gsl_vector_view_array(x, k);
    status = LSQ_INFEASIBLE;
    if (gsl_multilarge_nlinear_init(&start.vector, &functions, work) == GSL_SUCCESS) {
      status = iterate(&s, work, control.iterations, x);
      *rss = s.rss;
    }
  }
  free(memory);
  if (work != NULL) {
    gsl_multilarge_nlinear_free(work);
  }
  return status;
}
