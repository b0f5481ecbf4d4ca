/* What the habits of reporting do to a series of counts: missed reports, weekdays and backlogs. */
#ifndef EPISPREAD_TREND_REPORTS_H
#define EPISPREAD_TREND_REPORTS_H

#include <stdbool.h>
#include <stddef.h>

#include "trend_constants.h"

/* A count's expected value is the trend times its exposure and its weekday's factor. */
typedef struct {
  const trend_constants *constants;
  size_t n;
  bool daily;
  double *y;        /* NaN where there is no report */
  double *exposure; /* the periods that it covers */
  double *weekday;
  double *missed;         /* 1 for a zero that was taken for a missed report, and otherwise 0 */
  double *extra_variance; /* relative; that of a backlog or a holiday, beyond the usual noise */
  /* Scratch memory, with a value for each time. */
  double *covered, *squared_errors;
  double *weight, *excess, *others_weight, *others_excess, *factor;
} trend_reports;

/* Takes runs of zeros among larger counts for missed reports. A report that holds the cases of the
 * gap before it moves to the middle of the time that it covers. */
void reports_close_gaps(trend_reports *r);

/* Fills a first `trend` from running medians, and returns the relative variance around it beyond
 * Poisson noise. */
double reports_first_trend(const trend_reports *r, double *trend);

/* Sets the weekdays' factors, given the `trend` and the relative variance `noise` of the counts.
 * They are drawn towards the `usual` ones, or to 1 if that is NULL. */
void reports_find_weekdays(trend_reports *r, const double *trend, double noise,
                           const double *usual);

/* The relative variance to add to count t, if its negative-binomial deviance residual around its
 * `trend` is too large for that `noise`. */
double reports_outlier_variance(const trend_reports *r, size_t t, double trend, double noise);

#endif
