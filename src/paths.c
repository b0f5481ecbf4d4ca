#include "paths.h"

#include <R_ext/Random.h>
#include <Rmath.h>
#include <math.h>

/* The inverse hyperbolic sines of the fixed shocks run from -SHOCK_REACH to SHOCK_REACH. */
#define SHOCK_REACH 4.0
#define SHOCK_SPACING (2 * SHOCK_REACH / (PATH_SHOCKS - 1))

/* A shock beyond the last fixed one is put just before it, so that it lies between two. */
#define LAST_PLACE (PATH_SHOCKS - 1.001)

/* Past errors that are smaller than this in all are not scaled up in full. */
#define LEAST_ERROR_SIZE 1e-12

double path_shock(int i) {
  return sinh(-SHOCK_REACH + i * SHOCK_SPACING);
}

/* Splits each step's unit variance between the past errors, which get `loadings` on the mixture,
 * and the `assumed` errors, which get a standard deviation and count as one origin. */
static void split_variance(const path_region *region, size_t origins, const path_work *work) {
  const size_t steps = region->steps;
  for (size_t step = 0; step < steps; step++) {
    double all_weight = 0, squares = 0;
    for (size_t origin = 0; origin < origins; origin++) {
      const size_t cell = origin * steps + step;
      const double weight = region->weights[cell] * region->fading[origin];
      work->loadings[cell] = region->errors[cell] * sqrt(weight);
      all_weight += weight;
      squares += work->loadings[cell] * work->loadings[cell];
    }
    const double seen = (squares > 0) * all_weight / (all_weight + 1);
    for (size_t origin = 0; origin < origins; origin++) {
      work->loadings[origin * steps + step] *= sqrt(seen) / fmax(sqrt(squares), LEAST_ERROR_SIZE);
    }
    work->assumed[step] = sqrt(1 - seen);
  }
}

/* Draws the standard normal `shocks` of one path. */
static void draw_shocks(const common_draws *common, const path_region *region,
                        const path_work *work, size_t path, double *shocks) {
  const size_t steps = region->steps;
  for (size_t step = 0; step < steps; step++) {
    const double share = region->persistent[step];
    const double assumed = sqrt(share) * work->lasting[path] + sqrt(1 - share) * norm_rand();
    shocks[step] = work->assumed[step] * assumed;
  }
  for (size_t origin = 0; origin < common->origins; origin++) {
    const double draw = common->mixture[path * common->origins + origin];
    for (size_t step = 0; step < steps; step++) {
      shocks[step] += work->loadings[origin * steps + step] * draw;
    }
  }
}

static double count_at(const path_region *region, size_t step, double shock) {
  if (isnan(shock)) {
    return shock;
  }
  const double place = fmin(fmax((asinh(shock) + SHOCK_REACH) / SHOCK_SPACING, 0), LAST_PLACE);
  const double *below = region->counts + (size_t)place * region->steps + step;
  const double count = *below + (place - floor(place)) * (below[region->steps] - *below);
  return region->whole ? nearbyint(count) : count;
}

void draw_paths(const common_draws *common, const path_region *region, const path_work *work,
                void (*poll)(void), double *drawn) {
  const size_t steps = region->steps;
  split_variance(region, common->origins, work);
  for (size_t path = 0; path < common->paths; path++) {
    /* Half of the variance that lasts is taken to be common to the regions. */
    work->lasting[path] = (common->lasting[path] + norm_rand()) / sqrt(2);
  }
  for (size_t path = 0; path < common->paths; path++) {
    poll();
    draw_shocks(common, region, work, path, drawn + path * steps);
  }
  for (size_t path = 0; path < common->paths; path++) {
    poll();
    const double tail = region->own_tails ? sqrt(common->tail_df / Rf_rchisq(common->tail_df))
                                          : common->tails[path];
    for (size_t step = 0; step < steps; step++) {
      drawn[path * steps + step] = count_at(region, step, drawn[path * steps + step] * tail);
    }
  }
}
