/* Compartment models: SIR with waning immunity, and the SIRD model. */
#ifndef EPISPREAD_COMPARTMENT_H
#define EPISPREAD_COMPARTMENT_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { ODE_SOLVED, ODE_FAILED, ODE_NO_MEMORY } ode_status;

/* `rates` are beta, gamma and waning. `state` is the shares S, I and R and the share ever infected,
 * and is advanced by `duration`. */
enum { SIR_STATES = 4 };
ode_status sir_advance(const double *rates, double *state, double duration);

/* Whether the infected share is large enough for the solver to control its relative error. */
bool sir_is_accurate(const double *state);

/* beta, gamma and delta as logits or logarithms, then log N and log I0. */
enum { SIRD_TERMS = 5 };

typedef struct {
  size_t n;
  const double *days;     /* n, rising, counted from the first observation */
  double recovered, dead; /* on day 0 */
  bool logged[3];         /* for each rate, whether its coefficient is a logarithm */
} sird_model;

/* Fills `value` with the n values of I, then of R, then of D, and its 3 n by 5 Jacobian. */
ode_status sird_evaluate(const sird_model *model, const double *coef, double *value,
                         double *jacobian);

#endif
