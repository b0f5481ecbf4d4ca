/* Maximum likelihood for the count model, penalised where region effects are random. */
#ifndef EPISPREAD_COUNT_FIT_H
#define EPISPREAD_COUNT_FIT_H

#include "count_model.h"

typedef enum { COUNT_CONVERGED, COUNT_STALLED, COUNT_NO_CASES } count_status;

/* Runs `task` on items 0 to n - 1, perhaps in threads. It need not return. */
typedef void count_task(ptrdiff_t item, int thread, void *context);
typedef void count_runner(ptrdiff_t n, count_task *task, void *context, const void *runner_data);

typedef struct {
  const double *given;     /* for each regressor, a value to hold it at, or NaN to estimate it */
  const int *random;       /* for each effect, whether its variance is estimated */
  const double *precision; /* the inverse of that variance, or its start; 0 for no penalty */
  double date_precision;
  bool observed;     /* the covariance is from the observed information, not the expected */
  count_runner *run; /* or NULL, to run in turn */
  const void *runner_data;
} count_settings;

/* The memory of a fit, which also holds its results. S is count_shared() and A count_size(). */
typedef struct {
  count_sums sums;
  double *x;        /* A: the parameters; NaN for an aliased coefficient */
  double *inverse;  /* S by S: the covariance of the shared ones, of logarithms where `logged` */
  double *response; /* a row of S for each effect: minus its change as the shared ones change */
  double *own;      /* each effect's variance, given the shared parameters */
  double *trial, *step, *gradient, *lower, *upper, *best; /* A each */
  double *reduced;                                        /* S by S */
  int *state;                                             /* A */
  double precision[MAX_EFFECTS];
  bool restarted;           /* whether a later start gave the fit */
  double other_persistence; /* that of another optimum which is about as good, or NaN */
  double df;                /* of the coefficients' tests: finite only if shocks persist */
} count_work;

count_status count_fit(const count_problem *p, const count_settings *settings, count_work *work);

#endif
