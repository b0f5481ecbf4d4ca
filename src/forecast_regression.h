/* The members that learn from the history of weekly or monthly counts. */
#ifndef EPISPREAD_FORECAST_REGRESSION_H
#define EPISPREAD_FORECAST_REGRESSION_H

#include "forecast_terms.h"

/* Weighted cross-products of the terms and, last, the change that followed. Only the upper
 * triangles are used. */
typedef struct {
  double common[(COMMON_TERMS + 1) * (COMMON_TERMS + 1)], own[(OWN_TERMS + 1) * (OWN_TERMS + 1)];
} cross_products;

enum { PRODUCTS_SIZE = sizeof(cross_products) / sizeof(double) };

/* For each of `horizons` steps there are two ridge regressions (Hoerl and Kennard 1970): of the
 * regions' common change, and of each region's departure from it. They are solved again at every
 * origin, from only the changes that had been seen by then.
 *
 * `priors` has the mean cross-products of a date in other epidemics, PRODUCTS_SIZE for each step.
 * They are added to the panel's, so a short history leans on them and a long one on itself.
 * `products` gets the panel's own means likewise.
 *
 * `season` is the count of earlier years, moved half-way to this year's level. Both projections are
 * NaN where they have nothing to go on. */
void project_regression(const forecast_plan *plan, const forecast_series *series, size_t horizons,
                        const double *priors, double *products, double *regression, double *season);

#endif
