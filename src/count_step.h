/* One Newton step of the count model: its derivatives, and the linear system that they give. */
#ifndef EPISPREAD_COUNT_STEP_H
#define EPISPREAD_COUNT_STEP_H

#include "count_fit.h"

/* What keeps a parameter out of a step. The last two are for good. */
enum { FREE, HELD, GIVEN, ALIASED };

typedef struct {
  const count_problem *p;
  const count_settings *settings;
  count_work *w;
  size_t shared, size, dates, q;
  const double *at; /* the parameters of the present pass */
  count_order order;
  bool definite; /* whether every region's block was positive definite */
} fitter;

double fitter_precision_of(const fitter *f, size_t i);

double fitter_penalty(const fitter *f, const double *x);

bool fitter_is_logged(const fitter *f, size_t i);

/* Whether a parameter is log theta or the persistence. */
bool fitter_is_noise(const fitter *f, size_t i);

/* The derivative of a parameter by the coordinate in which it moves. */
double fitter_scale_of(const fitter *f, size_t i);

/* One pass over the rows. Returns the log-likelihood, and leaves the derivatives in part 0. */
double fitter_evaluate(fitter *f, const double *x, count_order order);

void fitter_collect_gradient(fitter *f);

/* Leaves the shared system in `reduced` and its right side in `trial`. */
bool fitter_eliminate_regions(fitter *f);

/* Factorises, setting to `state` what cannot be told apart. The observed information must be
 * positive definite as it is. */
bool fitter_factorise_free(fitter *f, int state);

/* Whether a move in this direction would leave the bounds. */
bool fitter_is_blocked(const count_work *w, size_t i, double direction);

/* The step, and the gain that it promises; NaN if the information is not positive definite. */
double fitter_find_step(fitter *f);

/* Turns the factor in `inverse` into the covariance, with zeros for what is not free. */
void fitter_invert_shared(fitter *f);

#endif
