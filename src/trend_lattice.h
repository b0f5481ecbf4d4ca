/* A lattice of the trend's variance parameters, and the search for those of high posterior
 * density. Its nodes serve to integrate over the parameters. */
#ifndef EPISPREAD_TREND_LATTICE_H
#define EPISPREAD_TREND_LATTICE_H

#include <stdbool.h>

#include "trend_constants.h"
#include "trend_filter.h"

/* A node has a kind of shock, with or without feedback, a variance of the noise and one of the
 * slope's changes. Those of the second half are for a departure from a common trend. */
enum { SHOCKS = 2 * SHOCK_KINDS, NOISES = 26, SLOPE_SDS = 17 };
enum { OWN_NODES = SHOCKS * NOISES * SLOPE_SDS };
enum { TREND_NODES = 2 * OWN_NODES };

typedef struct {
  const trend_constants *constants;
  double period;   /* in days */
  double feedback; /* the variance of the level's step over that of the noise in the infections */
  double common_log_sd; /* that of the common trend's slope changes; NaN if there is none */
  trend_data data[2];   /* for each half */
  int best[2];          /* in each half */
  int least_noise;      /* the first step of the noise that is searched */
  int visited, order[TREND_NODES];
  double posterior[TREND_NODES]; /* a logarithm, or NaN until a node is visited */
} trend_lattice;

static inline int lattice_half(int node) {
  return node / OWN_NODES;
}

/* Whether a node's noise is in the infections, and not in the reports. */
static inline bool lattice_feeds_back(int node) {
  return node % 2 == 1;
}

trend_parameters lattice_parameters(const trend_lattice *lattice, int node);

/* Starts each half from an ordinary trend, with about this variance of the noise, for counts of
 * about this size. */
void lattice_start(trend_lattice *lattice, double noise, double size);

/* Climbs from each half's best node, visits all that lie within `depth` of the best log posterior,
 * and returns the best node. */
int lattice_search(trend_lattice *lattice, double depth);

/* Picks `count` nodes at even steps of the posterior's distribution. Equal ones come together. */
void lattice_sample(const trend_lattice *lattice, int best, int count, int *nodes);

#endif
