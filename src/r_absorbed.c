#include "r_absorbed.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "absorbed.h"
#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"

static double *doubles(size_t count) {
  return r_scratch(count, sizeof(double));
}

static int *integers(size_t count) {
  return r_scratch(count, sizeof(int));
}

/* Numbers the dates anew, leaving out those without a row, and sets how many there are. */
static const int *close_gaps(const int *step, int rows, int *dates) {
  int last = 0;
  for (int i = 0; i < rows; i++) {
    last = step[i] > last ? step[i] : last;
  }
  int *number = integers((size_t)last + 1), *closed = integers(rows);
  for (int i = 0; i < rows; i++) {
    number[step[i]] = 1;
  }
  *dates = 0;
  for (int t = 0; t <= last; t++) {
    const int present = number[t];
    number[t] = *dates;
    *dates += present;
  }
  for (int i = 0; i < rows; i++) {
    closed[i] = number[step[i]];
  }
  return closed;
}

static effect_grid new_grid(int regions, const int *offsets, const int *step) {
  effect_grid grid = {.regions = regions, .offsets = offsets};
  grid.step = close_gaps(step, offsets[regions], &grid.dates);
  const size_t dates = (size_t)grid.dates;
  grid.counts = doubles(dates);
  grid.work = doubles(2 * dates);
  if (!effects_count(&grid)) {
    double *system = doubles(dates * dates);
    for (int g = 0; g < regions; g++) {
      effects_add_region(&grid, g, system);
      R_CheckUserInterrupt();
    }
    grid.inverse = doubles(dates * dates);
    effects_invert(&grid, system, integers(dates));
  }
  return grid;
}

static effect_grid as_grid(SEXP x, R_xlen_t rows) {
  SEXP step = r_element(x, "step");
  int regions = 0;
  const int *offsets = r_offsets(r_element(x, "offsets"), Rf_length(step), &regions);
  if (offsets[regions] == 0) {
    r_abort("There are no rows to take effects out of.");
  }
  return new_grid(regions, offsets, r_indices(step, rows, INT_MAX, "step"));
}

/* The design of what the effects leave of the columns of `d`. */
static design without_effects(const design *d, const effect_grid *grid) {
  const int rows = effects_rows(grid);
  const double **columns = (const double **)r_scratch(d->m, sizeof(double *));
  double *region = doubles(grid->regions), *date = doubles(grid->dates);
  for (int j = 0; j < d->m; j++) {
    double *column = doubles(rows);
    for (int i = 0; i < rows; i++) {
      column[i] = design_value(d, j, i);
    }
    effects_remove(grid, column, region, date);
    columns[j] = column;
  }
  int *in_order = integers(rows);
  for (int i = 0; i < rows; i++) {
    in_order[i] = i + 1;
  }
  design left = *d;
  left.columns = columns;
  left.rows = in_order;
  left.absorb = 0;
  return left;
}

static absorbed_fit fit_slopes(const design *d, const effect_grid *grid, int threads) {
  const design left = without_effects(d, grid);
  const sample pooled = r_pooled_sample(&left, threads);
  regression *solved = &r_new_workspaces(&left, 0, 1)->fit;
  regression_fit(&left, &pooled, NULL, solved);
  const size_t k = (size_t)d->regressors, rows = (size_t)effects_rows(grid);
  absorbed_fit fit = {.slopes = (int)k, .rows = (int)rows, .df = (int)solved->df - grid->rank};
  fit.coefficients = doubles(k);
  fit.weights = doubles(k * rows);
  fit.row_effects = doubles(k * rows);
  fit.hat = doubles(rows);
  absorbed_collect(&left, solved, doubles(k * k), &fit);
  return fit;
}

/* Fits the first or the second half of every region's rows, and writes where those `places` are. */
static absorbed_fit fit_half(const design *d, const effect_grid *grid, bool second, int *places,
                             int threads) {
  int *offsets = integers((size_t)d->groups + 1);
  int *rows = integers(effects_rows(grid)), *step = integers(effects_rows(grid));
  int count = 0;
  for (int g = 0; g < d->groups; g++) {
    const int first = d->offsets[g], end = d->offsets[g + 1], middle = first + (end - first) / 2;
    for (int i = second ? middle : first; i < (second ? end : middle); i++, count++) {
      places[count] = i;
      rows[count] = d->rows[i];
      step[count] = grid->step[i];
    }
    offsets[g + 1] = count;
  }
  design half = *d;
  half.rows = rows;
  half.offsets = offsets;
  const effect_grid half_grid = new_grid(d->groups, offsets, step);
  return fit_slopes(&half, &half_grid, threads);
}

static jackknife new_jackknife(int size) {
  const size_t cells = (size_t)size * size;
  return (jackknife){size, 0, integers(size), doubles(cells), doubles(cells)};
}

/* Returns false if a half cannot estimate a transmission term, or any term. */
static bool correct_bias(const design *d, const effect_grid *grid, absorbed_fit *fit, int threads) {
  int *early = integers(fit->rows), *late = integers(fit->rows);
  const absorbed_fit halves[2] = {fit_half(d, grid, false, early, threads),
                                  fit_half(d, grid, true, late, threads)};
  jackknife correction = new_jackknife(fit->slopes);
  for (int j = 0; j < fit->slopes; j++) {
    if (isnan(fit->coefficients[j])) {
      continue;
    }
    if (!isnan(halves[0].coefficients[j] + halves[1].coefficients[j])) {
      correction.both[correction.shared++] = j;
    } else if (d->endogenous[j]) {
      return false;
    }
  }
  double *unscaled = doubles((size_t)fit->slopes * fit->slopes);
  absorbed_covariance(fit, unscaled);
  if (!jackknife_prepare(&correction, unscaled)) {
    return false;
  }
  const int *const places[2] = {early, late};
  absorbed_correct(fit, halves, places, &correction, doubles(fit->slopes));
  return true;
}

static void copy_into(SEXP x, const double *values) {
  memcpy(REAL(x), values, (size_t)Rf_xlength(x) * sizeof(double));
}

SEXP r_absorbed_fit(SEXP spread_design, SEXP effects, SEXP corrected, SEXP threads) {
  const design d = r_as_design(spread_design);
  const effect_grid grid = as_grid(effects, d.offsets[d.groups]);
  const int workers = r_thread_count(threads), k = d.regressors;
  absorbed_fit fit = fit_slopes(&d, &grid, workers);
  const bool failed = r_integer(corrected, "corrected") && !correct_bias(&d, &grid, &fit, workers);
  const char *names[] = {"coefficients", "row_effects", "hat",  "df",     "unscaled",
                         "residuals",    "region",      "date", "failed", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  copy_into(r_new_vector(result, "coefficients", REALSXP, k), fit.coefficients);
  copy_into(r_new_matrix(result, "row_effects", REALSXP, k, fit.rows), fit.row_effects);
  copy_into(r_new_vector(result, "hat", REALSXP, fit.rows), fit.hat);
  r_set_element(result, "df", Rf_ScalarInteger(fit.df));
  r_set_element(result, "failed", Rf_ScalarLogical(failed));
  absorbed_covariance(&fit, REAL(r_new_matrix(result, "unscaled", REALSXP, k, k)));
  double *residuals = REAL(r_new_vector(result, "residuals", REALSXP, fit.rows));
  double *region = REAL(r_new_vector(result, "region", REALSXP, grid.regions));
  double *date = REAL(r_new_vector(result, "date", REALSXP, grid.dates));
  absorbed_residuals(&d, &grid, &fit, residuals, region, date);
  UNPROTECT(1);
  return result;
}

SEXP r_beyond_effects(SEXP effects, SEXP x) {
  const int rows = Rf_nrows(x), columns = Rf_ncols(x);
  (void)r_doubles(x, (R_xlen_t)rows * columns, "x");
  const effect_grid grid = as_grid(effects, rows);
  double *region = doubles(grid.regions), *date = doubles(grid.dates);
  SEXP left = PROTECT(Rf_duplicate(x));
  for (size_t j = 0; j < (size_t)columns; j++) {
    effects_remove(&grid, REAL(left) + j * rows, region, date);
  }
  UNPROTECT(1);
  return left;
}

SEXP r_effects_leverage(SEXP effects) {
  const effect_grid grid = as_grid(effects, ANY_LENGTH);
  SEXP hat = PROTECT(Rf_allocVector(REALSXP, effects_rows(&grid)));
  for (int g = 0; g < grid.regions; g++) {
    effects_leverage(&grid, g, REAL(hat));
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return hat;
}

SEXP r_jackknife_carry(SEXP covariance, SEXP both) {
  const int size = Rf_length(both);
  const int *in_both = r_integers(both, size, "both");
  jackknife correction = new_jackknife(size);
  for (int j = 0; j < size; j++) {
    if (in_both[j]) {
      correction.both[correction.shared++] = j;
    }
  }
  if (!jackknife_prepare(&correction, r_doubles(covariance, (R_xlen_t)size * size, "covariance"))) {
    return R_NilValue;
  }
  SEXP carry = Rf_allocMatrix(REALSXP, correction.shared, size);
  copy_into(carry, correction.carry);
  return carry;
}
