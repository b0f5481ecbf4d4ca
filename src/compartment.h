/* Compartment models: SIR with waning immunity, and the SIRD model with its likelihood. */
#ifndef EPISPREAD_COMPARTMENT_H
#define EPISPREAD_COMPARTMENT_H

#include "lsq.h"

typedef enum { ODE_SOLVED, ODE_FAILED, ODE_NO_MEMORY } ode_status;

/* `rates` are beta, gamma and waning. `state` is the shares S, I and R and the share ever infected,
 * and is advanced by `duration`. */
enum { SIR_STATES = 4 };
ode_status sir_advance(const double *rates, double *state, double duration);

/* logit beta, logit gamma, logit delta, log N and log I0. */
enum { SIRD_TERMS = 5 };

typedef struct {
  size_t n;
  const double *days;     /* n, rising, counted from the first observation */
  double recovered, dead; /* on day 0 */
} sird_model;

/* Fills `value` with the n values of I, then of R, then of D, and its 3 n by 5 Jacobian. */
ode_status sird_evaluate(const sird_model *model, const double *coef, double *value,
                         double *jacobian);

typedef struct {
  sird_model model;
  const double *observed; /* laid out as `value` */
  bool separate;          /* a variance for each compartment */
  const double *lower, *upper;
} sird_problem;

/* Improves `coef` in place. With separate variances `rss` is 3 times the geometric mean of the
 * three sums of squares, so that the log-likelihood is the same function of it in both cases. */
lsq_status sird_fit(const sird_problem *problem, lsq_control control, double *coef, double *rss);

#endif
