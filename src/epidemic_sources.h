/* Splits the fitted means of a replay into the baseline, a region's own spread, and imports. */
#ifndef EPISPREAD_EPIDEMIC_SOURCES_H
#define EPISPREAD_EPIDEMIC_SOURCES_H

#include "epidemic_mean.h"

/* What the flows from region to region count: nothing, cases, or the cases that one case in the
 * source brings about. */
typedef enum { NO_FLOWS, CASE_FLOWS, FLOWS_PER_CASE } flow_kind;

/* The arrays start at zero. */
typedef struct {
  flow_kind kind;
  const double *unit;                /* a matrix: the cases in one unit of the response */
  double *baseline, *own, *imported; /* matrices, in cases */
  double *flows;                     /* sources by targets, summed over the times */
  double *factor;                    /* workspace: what multiplies each region's imports */
  double *from_all;                  /* workspace: what it receives per case in any other region */
} epidemic_sources;

/* Adds the modelled cells of time t. */
void sources_add_time(transmission *s, int t, epidemic_sources *out);

/* Completes the flows after the last time. */
void sources_finish(const epidemic *e, epidemic_sources *out);

#endif
