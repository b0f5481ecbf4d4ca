/* Least squares with absorbed effects for regions and dates. By the Frisch-Waugh-Lovell theorem its
 * slopes are those of a regression on what the effects leave of each column.
 *
 * The slopes are linear in the responses, and so is their jackknife. A fit therefore keeps each
 * row's weight in them, from which classical and robust errors follow alike. */
#ifndef EPISPREAD_ABSORBED_H
#define EPISPREAD_ABSORBED_H

#include "effects.h"
#include "jackknife.h"
#include "regression.h"

/* Matrices are column-major, slopes by rows, and start at zero. */
typedef struct {
  int slopes, rows, df;
  double *coefficients; /* NaN where aliased */
  double *weights;      /* of the responses in the coefficients */
  double *row_effects;  /* the weights times the residuals */
  double *hat;          /* each row's leverage through the slopes */
} absorbed_fit;

/* Fills a fit from the regression on `left`, the design of what the effects leave. `unscaled` is
 * zeroed workspace of slopes by slopes. */
void absorbed_collect(const design *left, const regression *solved, double *unscaled,
                      absorbed_fit *fit);

/* The covariance of the slopes, over sigma squared. */
void absorbed_covariance(const absorbed_fit *fit, double *unscaled);

/* Corrects the full fit by the jackknife. Row i of half h is row `places[h][i]` of the full fit.
 * `work` holds a value for each slope. */
void absorbed_correct(absorbed_fit *full, const absorbed_fit halves[2], const int *const places[2],
                      const jackknife *correction, double *work);

/* The residuals of the design `d` at the fit's coefficients, and the effects that they give. */
void absorbed_residuals(const design *d, const effect_grid *grid, const absorbed_fit *fit,
                        double *residuals, double *region, double *date);

#endif
