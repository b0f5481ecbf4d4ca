/* The likelihood of one region's counts under the shocks of shock.h, and its exact derivatives.
 *
 * A row's count has the log mean eta, which is log mu plus the shock's level, and a size that
 * follows from q, the variance that is left of the log shock. First derivatives of both are carried
 * forward through the filter. The second derivatives of the likelihood are sums over the rows of
 * products of those. Their weights come from a pass backward, which finds how the later rows'
 * likelihood changes with what a row passes on (Griewank and Walther 2008, Evaluating Derivatives,
 * chapter 5). */
#ifndef EPISPREAD_SHOCK_LIKELIHOOD_H
#define EPISPREAD_SHOCK_LIKELIHOOD_H

#include <stdbool.h>
#include <stddef.h>

#include "shock.h"

typedef struct {
  /* From the caller. `gap` is the periods since the row before, and is not read for the first. */
  double y, mu;
  int gap;
  /* From shock_filter(). */
  double correlation, mean, size;
  shock after;
  double by_eta, by_q;        /* the derivatives of the row's own log-likelihood */
  double eta_eta, eta_q, q_q; /* the weights of the information */
  /* From shock_look_back(). */
  double by_log_mu;             /* the derivative of the whole log-likelihood */
  double by_level, by_variance; /* the same by the shock's level and q before the count */
  double by_law;                /* the same by the law's variance, where this row uses it */
} shock_row;

/* Runs the filter, and returns the log-likelihood less a term in the counts alone. The weights are
 * those of the expected information, or with `observed` the row's part of the observed one. */
double shock_filter(const shock_law *law, shock_row *rows, size_t n, bool observed);

/* Finds the derivatives of the whole log-likelihood, and completes the `observed` weights. */
void shock_look_back(shock_row *rows, size_t n, bool observed);

/* The derivatives by m parameters. Those at `phi` and the place after it are the persistence and
 * log theta, and the others are the mean's. */
typedef struct {
  shock_law law;
  double law_by_tau; /* the derivative of the law's variance by log theta */
  size_t m, phi;
  bool observed;
  double *level;       /* m: of the shock's level after the last row; 0 before the first */
  double explained[2]; /* likewise of its explained variance, by the persistence and log theta */
  double *eta;         /* m: of the last row's eta */
  double score[2];     /* of that row's own log-likelihood, by the persistence and log theta */
} shock_slopes;

/* `memory` holds 2 m values. */
static inline shock_slopes shock_slopes_of(double theta, double persistence, size_t m, size_t phi,
                                           double *memory) {
  return (shock_slopes){.law = shock_law_of(theta, persistence),
                        .law_by_tau = -1 / (theta + 1),
                        .m = m,
                        .phi = phi,
                        .level = memory,
                        .eta = memory + m};
}

/* Moves the slopes on to a `row`, given the derivatives of its log mu in `eta`. `previous` is NULL
 * for a region's first row. Unless `information` is NULL, the row's part is added to that lower
 * triangle of m by m, but for the part that comes from the second derivatives of log mu. */
void shock_advance(shock_slopes *slopes, const shock_row *row, const shock_row *previous,
                   double *information);

#endif
