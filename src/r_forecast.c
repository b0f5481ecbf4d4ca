#include "r_forecast.h"

#include <string.h>

#include "forecast_errors.h"
#include "forecast_join.h"
#include "forecast_jumps.h"
#include "forecast_regression.h"
#include "forecast_trend.h"
#include "forecast_window.h"
#include "r_utils.h"

static double number(SEXP list, const char *name) {
  return r_double_at(list, name);
}

/* Reads the origins, which must be in order and end with the longest horizon at the last time. */
static void read_origins(SEXP list, forecast_plan *plan) {
  const R_xlen_t origins = Rf_xlength(r_element(list, "end"));
  plan->origins = (size_t)origins;
  plan->end = r_indices_at(list, "end", origins, (int)plan->times + 1);
  plan->steps = r_integers_at(list, "steps", origins);
  if (origins == 0 || plan->end[origins - 1] != (int)plan->times) {
    r_abort("A forecast's last origin must be its last time.");
  }
  size_t *first_row = r_scratch(plan->origins, sizeof *first_row);
  for (R_xlen_t i = 0; i < origins; i++) {
    const int steps = plan->steps[i];
    const bool too_long = steps > plan->steps[origins - 1] && steps > (int)plan->scored_steps;
    if (plan->end[i] <= (i > 0 ? plan->end[i - 1] : 0) || steps < 1 || too_long) {
      r_abort("A forecast's origins must be in order, and within its horizon.");
    }
    first_row[i] = plan->rows;
    plan->rows += (size_t)steps;
  }
  plan->first_row = first_row;
}

#define READ_CONSTANT(name) plan.constants.name = number(constants, #name);

static forecast_plan as_plan(SEXP list, SEXP counts) {
  forecast_plan plan = {.times = (size_t)Rf_nrows(counts),
                        .regions = (size_t)Rf_ncols(counts),
                        .period = number(list, "period"),
                        .year = number(list, "year"),
                        .scratch = r_scratch,
                        .poll = R_CheckUserInterrupt};
  plan.cycle = plan.period == 1 ? WEEKDAYS : 1;
  const int scored_steps = r_integer_at(list, "scored_steps");
  if (scored_steps < (int)plan.cycle) {
    r_abort("A forecast must be judged on at least a cycle.");
  }
  plan.scored_steps = (size_t)scored_steps;
  read_origins(list, &plan);
  SEXP constants = r_element(list, "constants");
  FORECAST_CONSTANTS(READ_CONSTANT)
  return plan;
}

static const double *as_counts(const forecast_plan *plan, SEXP counts) {
  return r_doubles(counts, (R_xlen_t)(plan->times * plan->regions), "counts");
}

static const double *as_projection(const forecast_plan *plan, SEXP projection) {
  return r_doubles(projection, (R_xlen_t)(plan->rows * plan->regions), "projection");
}

static forecast_series as_series(const forecast_plan *plan, SEXP list) {
  forecast_series series = {.counts = as_counts(plan, r_element(list, "counts"))};
  if (plan->cycle != WEEKDAYS) {
    series.latest = as_counts(plan, r_element(list, "latest"));
    series.noise = as_counts(plan, r_element(list, "noise"));
  }
  return series;
}

/* A matrix of `rows` by regions that is filled with `value`, as the element `name` of a list. */
static double *new_matrix(const forecast_plan *plan, SEXP list, const char *name, size_t rows,
                          double value) {
  return r_fill(r_new_matrix(list, name, REALSXP, (R_xlen_t)rows, (R_xlen_t)plan->regions), value);
}

SEXP r_trim_jumps(SEXP plan, SEXP counts) {
  const forecast_plan p = as_plan(plan, counts);
  const char *names[] = {"counts", "latest", "jump", "noise", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const trimmed_counts out = {.counts = new_matrix(&p, result, "counts", p.times, 0),
                              .latest = new_matrix(&p, result, "latest", p.times, 0),
                              .jump = new_matrix(&p, result, "jump", p.times, 0),
                              .noise = new_matrix(&p, result, "noise", p.times, 0)};
  trim_jumps(&p, as_counts(&p, counts), &out);
  UNPROTECT(1);
  return result;
}

SEXP r_project_trend(SEXP plan, SEXP series) {
  SEXP counts = r_element(series, "counts");
  const forecast_plan p = as_plan(plan, counts);
  const char *names[] = {"median", "smooth", "noise", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const trend_projection out = {.median = new_matrix(&p, result, "median", p.rows, 0),
                                .smooth = new_matrix(&p, result, "smooth", p.rows, 0),
                                .noise = new_matrix(&p, result, "noise", p.rows, 0)};
  const forecast_series s = as_series(&p, series);
  project_trend(&p, &s, &out);
  UNPROTECT(1);
  return result;
}

SEXP r_project_naive(SEXP plan, SEXP counts) {
  const forecast_plan p = as_plan(plan, counts);
  SEXP median = PROTECT(Rf_allocMatrix(REALSXP, (int)p.rows, (int)p.regions));
  project_naive(&p, as_counts(&p, counts), REAL(median));
  UNPROTECT(1);
  return median;
}

SEXP r_project_ratio(SEXP plan, SEXP series, SEXP driver) {
  SEXP counts = r_element(series, "counts"), delay = r_element(driver, "delay");
  const forecast_plan p = as_plan(plan, counts);
  const forecast_driver d = {.counts = as_counts(&p, r_element(driver, "counts")),
                             .projection = as_projection(&p, r_element(driver, "projection")),
                             .delay = r_doubles(delay, ANY_LENGTH, "delay"),
                             .lags = (size_t)Rf_xlength(delay)};
  SEXP median = PROTECT(Rf_allocMatrix(REALSXP, (int)p.rows, (int)p.regions));
  const forecast_series s = as_series(&p, series);
  project_ratio(&p, &s, &d, REAL(median));
  UNPROTECT(1);
  return median;
}

SEXP r_project_regression(SEXP plan, SEXP series, SEXP priors) {
  const forecast_plan p = as_plan(plan, r_element(series, "counts"));
  const forecast_series s = as_series(&p, series);
  const size_t horizon = (size_t)p.steps[p.origins - 1];
  const size_t steps = horizon > p.scored_steps ? horizon : p.scored_steps;
  if (p.cycle == WEEKDAYS || !(p.year >= 4 && p.year <= 366)) {
    r_abort("The regression needs periods of over a day, and at most a quarter.");
  }
  const double *prior = Rf_isNull(priors)
                            ? r_scratch(steps * PRODUCTS_SIZE, sizeof(double))
                            : r_doubles(priors, (R_xlen_t)(steps * PRODUCTS_SIZE), "priors");
  const char *names[] = {"regression", "season", "products", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *products =
      REAL(r_new_matrix(result, "products", REALSXP, PRODUCTS_SIZE, (R_xlen_t)steps));
  double *regression = new_matrix(&p, result, "regression", p.rows, NAN);
  double *season = new_matrix(&p, result, "season", p.rows, NAN);
  project_regression(&p, &s, steps, prior, products, regression, season);
  UNPROTECT(1);
  return result;
}

SEXP r_join_members(SEXP plan, SEXP counts, SEXP members, SEXP prior) {
  const forecast_plan p = as_plan(plan, counts);
  const R_xlen_t count = Rf_xlength(prior);
  if (count < 1 || TYPEOF(members) != VECSXP || Rf_xlength(members) != count) {
    r_abort("`members` must be a list with a projection for each prior weight.");
  }
  const double **projections = r_scratch((size_t)count, sizeof *projections);
  for (R_xlen_t m = 0; m < count; m++) {
    projections[m] = as_projection(&p, VECTOR_ELT(members, m));
  }
  const char *names[] = {"median", "spread", "weights", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const joined_members out = {
      .median = new_matrix(&p, result, "median", p.rows, 0),
      .spread = new_matrix(&p, result, "spread", p.rows, 0),
      .weights = REAL(r_new_matrix(result, "weights", REALSXP, (R_xlen_t)p.rows, count))};
  join_members(&p, as_counts(&p, counts), (size_t)count, projections,
               r_doubles(prior, count, "prior"), &out);
  UNPROTECT(1);
  return result;
}

SEXP r_add_member(SEXP plan, SEXP counts, SEXP median, SEXP member, SEXP prior) {
  const forecast_plan p = as_plan(plan, counts);
  const char *names[] = {"median", "weights", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *joined = new_matrix(&p, result, "median", p.rows, 0);
  memcpy(joined, as_projection(&p, median), p.rows * p.regions * sizeof *joined);
  double *weights = REAL(r_new_vector(result, "weights", REALSXP, (R_xlen_t)p.rows));
  add_member(&p, as_counts(&p, counts), as_projection(&p, member), r_double(prior, "prior"), joined,
             weights);
  UNPROTECT(1);
  return result;
}

SEXP r_calibrate(SEXP plan, SEXP counts, SEXP projection) {
  const forecast_plan p = as_plan(plan, counts);
  SEXP spread = r_element(projection, "spread"), jump = r_element(projection, "jump");
  const projection_parts parts = {.median = as_projection(&p, r_element(projection, "median")),
                                  .smooth = as_projection(&p, r_element(projection, "smooth")),
                                  .noise = as_projection(&p, r_element(projection, "noise")),
                                  .spread = Rf_isNull(spread) ? NULL : as_projection(&p, spread),
                                  .jump = Rf_isNull(jump) ? NULL : as_counts(&p, jump)};
  const size_t horizon = (size_t)p.steps[p.origins - 1];
  const char *names[] = {"errors", "error_weights", "scale", "persistent", "stray", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  calibration out = {.errors = new_matrix(&p, result, "errors", p.rows, 0),
                     .weights = new_matrix(&p, result, "error_weights", p.rows, 0),
                     .scale = new_matrix(&p, result, "scale", horizon, 0),
                     .persistent = new_matrix(&p, result, "persistent", horizon, 0)};
  calibrate(&p, as_counts(&p, counts), &parts, &out);
  double *stray = REAL(r_new_vector(result, "stray", REALSXP, 2));
  stray[0] = out.stray.mean;
  stray[1] = out.stray.square;
  UNPROTECT(1);
  return result;
}

SEXP r_count_quantiles(SEXP median, SEXP scale, SEXP request) {
  const R_xlen_t cells = Rf_xlength(median), levels = Rf_xlength(r_element(request, "level"));
  const double *medians = r_doubles(median, cells, "median");
  const double *scales = r_doubles(scale, cells, "scale");
  const double *stray = r_doubles_at(request, "stray", 2);
  const quantile_request q = {.count = (size_t)levels,
                              .level = r_doubles_at(request, "level", levels),
                              .shock = r_doubles_at(request, "shock", levels),
                              .whole = Rf_asLogical(r_element(request, "whole")) == TRUE,
                              .few_cases = number(request, "few_cases"),
                              .stray = {stray[0], stray[1]}};
  SEXP quantiles = PROTECT(Rf_allocMatrix(REALSXP, (int)cells, (int)levels));
  for (R_xlen_t cell = 0; cell < cells; cell++) {
    count_quantiles(&q, medians[cell], scales[cell], (size_t)cells, REAL(quantiles) + cell);
  }
  UNPROTECT(1);
  return quantiles;
}
