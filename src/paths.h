/* Sample paths of one region's forecast.
 *
 * They have the forecast's distribution on each date, and the dependence over dates and regions
 * that its past errors had: a path's shocks are a random mixture of the errors from earlier
 * origins, scaled as one Student's t. With few origins they are mixed with assumed errors, whose
 * persistent part has a correlation of one half between regions. */
#ifndef EPISPREAD_PATHS_H
#define EPISPREAD_PATHS_H

#include <stddef.h>

/* A shock becomes a count by interpolation between the counts at PATH_SHOCKS fixed shocks. */
enum { PATH_SHOCKS = 81 };

/* Fixed shock number `i`, from 0. Their inverse hyperbolic sines are evenly spaced. */
double path_shock(int i);

/* The draws that all regions have in common. */
typedef struct {
  size_t paths, origins;
  const double *mixture; /* standard normal, origins by paths */
  const double *lasting; /* standard normal, one a path */
  const double *tails;   /* the factor that makes each path's normal shocks those of t */
  double tail_df;
} common_draws;

typedef struct {
  size_t steps;
  const double *errors, *weights; /* of past forecasts, steps by origins */
  const double *fading;           /* a further weight for each origin */
  const double *persistent;       /* the share of each step's variance that lasts */
  const double *counts;           /* at the fixed shocks, steps by PATH_SHOCKS */
  int own_tails;                  /* whether it draws its tails apart from the other regions */
  int whole;                      /* whether its counts are rounded */
} path_region;

typedef struct {
  double *loadings; /* steps by origins */
  double *assumed;  /* one a step */
  double *lasting;  /* one a path */
} path_work;

/* Fills `drawn`, steps by paths, from R's random stream, which the caller must get before and put
 * back after. `poll` lets an interrupt through, and may not return. */
void draw_paths(const common_draws *common, const path_region *region, const path_work *work,
                void (*poll)(void), double *drawn);

#endif
