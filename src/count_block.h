/* The count model takes a region's rows in blocks, so that its sums over rows are short, dense
 * loops. */
#ifndef EPISPREAD_COUNT_BLOCK_H
#define EPISPREAD_COUNT_BLOCK_H

#include "count_model.h"
#include "negbin_density.h"
#include "shock_likelihood.h"

/* Log theta has the place after the roles of the mean, and shares it with the persistence. */
enum { ROLE_THETA = ROLES, SUMS };

/* A block is padded to a multiple of the lanes. */
enum { BLOCK_ROWS = 64 };

typedef double block_column[BLOCK_ROWS];

/* A block of one region's rows. */
typedef struct {
  int first, rows, padded; /* its first position, and its rows without and with the padding */
  block_column mean, slope[ROLES];
  block_column by_mu, by_tau, mu_mu, mu_tau, tau_tau; /* as in negbin_point */
  block_column decay_curvature;
  block_column score[SUMS], information[SUMS][SUMS];
} block;

/* The work on one region. Its m local parameters are the coefficients, those of the noise and the
 * region's effects. */
typedef struct {
  const count_problem *p;
  count_order order;
  negbin_size size;
  size_t m;
  bool used[SUMS]; /* whether any parameter has that role */
  int *role;
  double *b, *gradient;
  double *information; /* m by m, lower triangle */
  block_column *z;     /* the values that each parameter multiplies */
  block *rows;
  decay_imports *imports;
  shock_row *filtered; /* each of the region's rows, if shocks persist */
  shock_slopes slopes;
} region_work;

/* Moves the block to the rows from `first`, up to the region's end `to`, and finds their means at
 * the parameters x. `columns`, if not NULL, gets the decay's two. */
void load_block(region_work *w, const double *x, int first, int to, double *columns);

#endif
