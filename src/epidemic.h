/* A fitted spread model, in either family, laid out to be run forward. new_run() in R builds it,
 * with the same names. A matrix is column-major, regions by times, and the first `depth` times are
 * history. */
#ifndef EPISPREAD_EPIDEMIC_H
#define EPISPREAD_EPIDEMIC_H

#include <gsl/gsl_rng.h>
#include <stdbool.h>
#include <stddef.h>

/* Each region's equation. Its coefficients are drawn as mean + root z + sd e, where z and e are
 * standard normal, and all regions share z if they were `pooled`. One that is marked `logged` is
 * mean * exp(that change / mean). */
typedef struct {
  int terms, roots;
  const int *role; /* for each term; see spread_mean.h */
  bool negbin, pooled;
  const double *mean, *sd; /* terms by regions */
  const int *logged;       /* terms by regions */
  const double *root;      /* terms by roots by regions */
  const double *variance;  /* regions by 3: that of a count of mean m is a + b m + c m^2 */
} run_equations;

/* The lag distributions. Regions that chose their own lag can have different ones. */
typedef struct {
  int count;
  const double *weights; /* depth by count: those of lags 1, 2, ... */
  const int *read;       /* for each, the lag of the share and of the covariates of transmission */
  const int *of_region;
} run_lags;

typedef struct {
  int count;
  const int *from, *to;
  const int *first, *last; /* for each time, the pairs that hold; `last` is exclusive */
  const double *log_x;     /* for a decay, or NULL */
} run_pairs;

/* The susceptible. The first four are matrices. */
typedef struct {
  const double *share;   /* their share, without the cases that the run adds */
  const double *people;  /* the most people that the run can take from them */
  const double *alive;   /* what the share divides by; infinite if the share is given */
  const double *leaving; /* the people that one unit of the response takes from them */
  double retention;      /* the share of the immune who are still so a period later */
} run_susceptible;

/* The shocks of shock.h, with a value for each region. The last three say what its last fitted
 * count before the run showed, and how many periods before the run's first time that was. */
typedef struct {
  const double *persistence, *level, *explained;
  const int *gap;
} run_shocks;

/* The covariates, for each term. A value that is not finite counts as 0. */
typedef struct {
  const double *const *columns; /* a matrix, or NULL for ones */
  /* A between term's weight for each pair. NULL stands for the decay's weights if there is a decay,
   * and otherwise for a weight of 1 between all regions. */
  const double *const *pair_weights;
} scenario;

typedef struct {
  int regions, times, depth;
  const double *y; /* a matrix: the observed response, of which a forecast has only the history */
  run_equations equations;
  run_lags lags;
  run_pairs pairs;
  run_shocks shocks;
  run_susceptible susceptible;
  scenario scenario;
  /* A replay runs over observed dates. It has the covariates that were observed, and a matrix that
   * marks the cells that the fit covers. In any other run that is NULL. */
  scenario observed;
  const int *modelled;
} epidemic;

size_t epidemic_work_size(const epidemic *e);

/* Fills `out`, regions by the times after the history. Without `rng` there is no noise, and the
 * coefficients are their means. A least-squares draw below 0 feeds later times as 0, but is
 * returned as it is. */
void epidemic_run(const epidemic *e, gsl_rng *rng, double *work, double *out);

#endif
