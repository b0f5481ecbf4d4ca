/* Nonlinear least squares inside a box: GSL's Levenberg-Marquardt, with its steps projected. */
#ifndef EPISPREAD_LSQ_H
#define EPISPREAD_LSQ_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { LSQ_CONVERGED, LSQ_OUT_OF_STEPS, LSQ_INFEASIBLE, LSQ_NO_MEMORY } lsq_status;

/* Fills the n residuals and their n by k column-major Jacobian. False where x is infeasible. */
typedef bool lsq_function(const double *x, double *residuals, double *jacobian, void *data);

typedef struct {
  size_t n, k;
  lsq_function *evaluate;
  void *data;
  const double *lower, *upper; /* equal for a coordinate that is held */
} lsq_problem;

typedef struct {
  int iterations;
  double tolerance; /* on the relative fall of the sum of squares in a step */
} lsq_control;

/* Moves x to a local minimum. `rss` is its sum of squares, or infinite when there is none. */
lsq_status lsq_solve(const lsq_problem *problem, lsq_control control, double *x, double *rss);

double lsq_dot(const double *a, const double *b, size_t n);

static inline double lsq_clamp(double x, double lower, double upper) {
  return x < lower ? lower : (x > upper ? upper : x);
}

/* -1 on the lower bound, 1 on the upper, and 0 between them. */
static inline int lsq_side(double x, double lower, double upper) {
  return x <= lower ? -1 : (x >= upper ? 1 : 0);
}

#endif
