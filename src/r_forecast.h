/* The parts of forecast_incidence(). `plan` is a list from forecast_plan() in R/forecast-plan.R.
 * Counts and projections are the matrices of forecast.h, and each part's header describes it. */
#ifndef EPISPREAD_R_FORECAST_H
#define EPISPREAD_R_FORECAST_H

#include <Rinternals.h>

/* A list of `counts`, `latest`, `jump` and `noise`. */
SEXP r_trim_jumps(SEXP plan, SEXP counts);

/* A list of `median`, `smooth` and `noise`. `series` is a list of daily `counts`, or else comes
 * from r_trim_jumps(). */
SEXP r_project_trend(SEXP plan, SEXP series);

SEXP r_project_naive(SEXP plan, SEXP counts);

/* `driver` has its `counts`, its `projection` and the `delay`. */
SEXP r_project_ratio(SEXP plan, SEXP series, SEXP driver);

/* A list of `regression`, `season` and `products`. `priors` has a column for each step, or is NULL.
 */
SEXP r_project_regression(SEXP plan, SEXP series, SEXP priors);

/* A list of `median`, `spread` and `weights`, from a list of `members` and their `prior` weights.
 */
SEXP r_join_members(SEXP plan, SEXP counts, SEXP members, SEXP prior);

/* A list of the new `median`, and the `weights` of `member`. */
SEXP r_add_member(SEXP plan, SEXP counts, SEXP median, SEXP member, SEXP prior);

/* A list of `errors`, `error_weights`, `scale`, `persistent` and `stray`. */
SEXP r_calibrate(SEXP plan, SEXP counts, SEXP projection);

/* A matrix with a row for each `median` and `scale`, and a column for each of the `request`'s
 * levels. */
SEXP r_count_quantiles(SEXP median, SEXP scale, SEXP request);

#endif
