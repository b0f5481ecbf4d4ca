/* How complete the counts of one age are, from what became of such counts before. */
#ifndef EPISPREAD_NOWCAST_DELAYS_H
#define EPISPREAD_NOWCAST_DELAYS_H

#include <stddef.h>

#include "nowcast_constants.h"

/* A normal standard deviation over the mean absolute error. */
#define SD_OVER_MEAN_ERROR 1.25

/* The share of a count that has come in, and its relative standard deviation beyond that of
 * sampling the cases. The share is above 1 if counts are revised downwards. */
typedef struct {
  double share, noise;
} completeness;

/* A count of the age in an earlier version. */
typedef struct {
  size_t region, back; /* `back` is the periods since that version */
  double reported;     /* then */
  double now;          /* today */
  double final;        /* today, with what it is still expected to gain */
  double trend;        /* what the dates before it led one to expect */
  double weight;
  completeness without; /* its region's, without this count */
  double median, scale; /* its nowcast */
} past_count;

/* Fills `of_region`, and each count's `without`. The counts are in the order of their regions. With
 * none, every count is taken as complete, with the noise `unknown`. */
void learn_delays(const nowcast_constants *k, past_count *counts, size_t n, size_t regions,
                  double unknown, completeness *of_region);

#endif
