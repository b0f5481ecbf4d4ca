/* The window method of reproduction_number(). `study` has the fields of `reproduction_study`. A
 * posterior is a list of `estimate`, `std.error`, `conf.low`, `conf.high` and `cases`. */
#ifndef EPISPREAD_R_REPRODUCTION_H
#define EPISPREAD_R_REPRODUCTION_H

#include <Rinternals.h>

/* The `posterior` and the `weekday_share` of reproduction_daily(). */
SEXP r_daily_reproduction(SEXP cases, SEXP study);

/* The fields of `coarse_growth`, on a `grid` of `rates` and `numbers`. */
SEXP r_coarse_growth(SEXP cases, SEXP days, SEXP grid, SEXP study);

/* A new posterior, after reproduction_widen(). */
SEXP r_widen_posterior(SEXP posterior, SEXP errors, SEXP study);

#endif
