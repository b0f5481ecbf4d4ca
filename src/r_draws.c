#include "r_draws.h"

#include <R_ext/Random.h>

#include "paths.h"
#include "r_utils.h"
#include "simulation.h"

static const double *doubles_in(SEXP list, const char *name, size_t length) {
  return r_doubles_at(list, name, (R_xlen_t)length);
}

static size_t length_of(SEXP list, const char *name) {
  return (size_t)Rf_xlength(r_element(list, name));
}

SEXP r_simulate_counts(SEXP effects, SEXP population, SEXP lag) {
  const size_t regions = (size_t)Rf_xlength(population), cells = length_of(effects, "within");
  const int generation = r_integer(lag, "lag");
  if (regions == 0 || cells % regions != 0 || generation < 1) {
    r_abort("A simulation needs regions with the same days, and a lag of a day or more.");
  }
  const int paired = length_of(effects, "pairs") > 0;
  const simulation_model model = {.days = cells / regions,
                                  .regions = regions,
                                  .lag = (size_t)generation,
                                  .population = r_doubles(population, ANY_LENGTH, "population"),
                                  .baseline = doubles_in(effects, "baseline", cells),
                                  .within = doubles_in(effects, "within", cells),
                                  .between = r_double_at(effects, "between"),
                                  .pairs = paired ? doubles_in(effects, "pairs", regions * regions)
                                                  : NULL,
                                  .poll = R_CheckUserInterrupt};
  const simulation_work work = {.susceptible = r_scratch(cells, sizeof(double)),
                                .seeds = r_scratch(regions, sizeof(double)),
                                .infected = r_scratch(regions, sizeof(double)),
                                .dead = r_scratch(regions, sizeof(double)),
                                .active = r_scratch(regions, sizeof(double))};
  const char *names[] = {"cases", "deaths", "recovered", "tests", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const R_xlen_t rows = (R_xlen_t)cells;
  const simulated_counts counts = {.cases = REAL(r_new_vector(result, "cases", REALSXP, rows)),
                                   .deaths = REAL(r_new_vector(result, "deaths", REALSXP, rows)),
                                   .recovered =
                                       REAL(r_new_vector(result, "recovered", REALSXP, rows)),
                                   .tests = REAL(r_new_vector(result, "tests", REALSXP, rows))};
  GetRNGstate();
  const int defined = simulate_counts(&model, &work, &counts);
  PutRNGstate();
  if (!defined) {
    Rf_warning("NAs produced, because the simulated epidemic overflowed.");
  }
  UNPROTECT(1);
  return result;
}

SEXP r_path_shocks(void) {
  SEXP shocks = Rf_allocVector(REALSXP, PATH_SHOCKS);
  for (int i = 0; i < PATH_SHOCKS; i++) {
    REAL(shocks)[i] = path_shock(i);
  }
  return shocks;
}

SEXP r_draw_paths(SEXP common, SEXP region) {
  const size_t paths = length_of(common, "lasting"), origins = length_of(region, "fading");
  const size_t steps = length_of(region, "persistent");
  const common_draws draws = {.paths = paths,
                              .origins = origins,
                              .mixture = doubles_in(common, "mixture", origins * paths),
                              .lasting = doubles_in(common, "lasting", paths),
                              .tails = doubles_in(common, "tails", paths),
                              .tail_df = r_double_at(common, "tail_df")};
  const path_region own = {.steps = steps,
                           .errors = doubles_in(region, "errors", steps * origins),
                           .weights = doubles_in(region, "weights", steps * origins),
                           .fading = doubles_in(region, "fading", origins),
                           .persistent = doubles_in(region, "persistent", steps),
                           .counts = doubles_in(region, "counts", steps * PATH_SHOCKS),
                           .own_tails = r_integer_at(region, "own_tails"),
                           .whole = r_integer_at(region, "whole")};
  const path_work work = {.loadings = r_scratch(steps * origins, sizeof(double)),
                          .assumed = r_scratch(steps, sizeof(double)),
                          .lasting = r_scratch(paths, sizeof(double))};
  SEXP drawn = PROTECT(Rf_allocMatrix(REALSXP, (int)steps, (int)paths));
  GetRNGstate();
  draw_paths(&draws, &own, &work, R_CheckUserInterrupt, REAL(drawn));
  PutRNGstate();
  UNPROTECT(1);
  return drawn;
}
