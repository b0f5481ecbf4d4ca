#include "sird_fit.h"

#include <math.h>
#include <stdlib.h>

#include "tolerances.h"

/* Weights each compartment by sqrt(G / its RSS), G being the geometric mean of the three. The sum
 * of squares is then 3 G, and the weighted J'r is exactly half its gradient. */
static void weight_compartments(size_t n, double *residuals, double *jacobian) {
  double rss[3], mean = 1;
  for (size_t c = 0; c < 3; c++) {
    rss[c] = lsq_dot(residuals + c * n, residuals + c * n, n);
    mean *= cbrt(rss[c]);
  }
  for (size_t c = 0; c < 3; c++) {
    const double weight = sqrt(mean / rss[c]);
    for (size_t i = c * n; i < (c + 1) * n; i++) {
      residuals[i] *= weight;
      for (size_t j = 0; j < SIRD_TERMS; j++) {
        jacobian[3 * n * j + i] *= weight;
      }
    }
  }
}

typedef struct {
  sird_problem problem;
  double *path; /* for counts: the 3 n values, their Jacobian, and n slopes */
  bool out_of_memory;
} sird_fitter;

static bool solve(sird_fitter *f, const double *coef, double *value, double *jacobian) {
  const ode_status status = sird_evaluate(&f->problem.model, coef, value, jacobian);
  f->out_of_memory = f->out_of_memory || status == ODE_NO_MEMORY;
  return status == ODE_SOLVED;
}

static bool level_residuals(const double *coef, double *residuals, double *jacobian, void *data) {
  sird_fitter *f = data;
  const sird_problem *problem = &f->problem;
  if (!solve(f, coef, residuals, jacobian)) {
    return false;
  }
  for (size_t i = 0; i < 3 * problem->model.n; i++) {
    residuals[i] -= problem->observed[i];
  }
  if (problem->separate) {
    weight_compartments(problem->model.n, residuals, jacobian);
  }
  return true;
}

/* The means of series c, which are followed at intervals of 3 n by their derivatives. */
static double *shape_of(const sird_fitter *f, size_t c) {
  return f->path + (c + 1) * f->problem.model.n - f->problem.counts[c].n;
}

/* Turns the compartments into the means of the new counts, and fits the weekdays to them. */
static bool find_means(sird_fitter *f, const double *coef) {
  const size_t n = f->problem.model.n;
  if (!solve(f, coef, f->path, f->path + 3 * n)) {
    return false;
  }
  for (double *x = f->path; x < f->path + 3 * n * (SIRD_TERMS + 1); x += 3 * n) {
    for (size_t i = 1; i < n; i++) {
      x[i] += (x[n + i] - x[n]) + (x[2 * n + i] - x[2 * n]);
    }
  }
  bool found = true;
  for (size_t c = 0; c < 3; c++) {
    count_increments(f->path + c * n, n, 3 * n, SIRD_TERMS + 1);
    found = found && count_scales(f->problem.counts + c, shape_of(f, c), 1, 1);
  }
  return found;
}

static bool new_residuals(const double *coef, double *residuals, double *jacobian, void *data) {
  sird_fitter *f = data;
  const size_t n = f->problem.model.n, rows = 3 * n - 2;
  double *slope = f->path + 3 * n * (SIRD_TERMS + 1);
  if (!find_means(f, coef)) {
    return false;
  }
  for (size_t c = 0, first = 0; c < 3; first += f->problem.counts[c].n, c++) {
    const double *shape = shape_of(f, c);
    count_residuals(f->problem.counts + c, shape, residuals + first, slope);
    for (size_t j = 0; j < SIRD_TERMS; j++) {
      for (size_t i = 0; i < f->problem.counts[c].n; i++) {
        jacobian[j * rows + first + i] = slope[i] * shape[3 * n * (j + 1) + i];
      }
    }
  }
  return true;
}

/* Sets the three thetas to their best values, and returns how far their logarithms moved. */
static double update_thetas(sird_fitter *f, const double *coef, double tolerance, double *rss) {
  double moved = 0, value = 0;
  if (find_means(f, coef)) {
    for (size_t c = 0; c < 3; c++) {
      value += count_theta(f->problem.counts + c, shape_of(f, c), tolerance, &moved);
    }
    *rss = exp(-2 * value / (double)(3 * f->problem.model.n - 2));
  }
  return moved;
}

lsq_status sird_fit(const sird_problem *problem, lsq_control control, double *coef, double *rss) {
  const size_t n = problem->model.n;
  sird_fitter f = {.problem = *problem};
  lsq_problem squares = {3 * n, SIRD_TERMS, level_residuals, &f, problem->lower, problem->upper};
  if (problem->observed != NULL) {
    const lsq_status status = lsq_solve(&squares, control, coef, rss);
    return f.out_of_memory ? LSQ_NO_MEMORY : status;
  }
  squares.n = 3 * n - 2;
  squares.evaluate = new_residuals;
  f.path = calloc(3 * n * (SIRD_TERMS + 1) + n, sizeof(double));
  lsq_status status = LSQ_NO_MEMORY;
  for (int round = 0; f.path != NULL && round < problem->rounds; round++) {
    status = lsq_solve(&squares, control, coef, rss);
    if (!isfinite(*rss) ||
        update_thetas(&f, coef, control.tolerance, rss) <= THETA_SLACK * sqrt(control.tolerance)) {
      break;
    }
  }
  free(f.path);
  return f.out_of_memory ? LSQ_NO_MEMORY : status;
}
