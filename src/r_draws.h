/* Simulated panels and sample paths. Both advance R's random stream. */
#ifndef EPISPREAD_R_DRAWS_H
#define EPISPREAD_R_DRAWS_H

#include <Rinternals.h>

/* The `cases`, `deaths`, `recovered` and `tests` of simulate_counts(), each in a panel's order.
 * `effects` has the `baseline`, `within`, `between` and `pairs` of `simulation_model`. */
SEXP r_simulate_counts(SEXP effects, SEXP population, SEXP lag);

/* Every path_shock(). */
SEXP r_path_shocks(void);

/* draw_paths() as a matrix of steps by paths. `common` has the fields of `common_draws`, and
 * `region` those of `path_region`. */
SEXP r_draw_paths(SEXP common, SEXP region);

#endif
