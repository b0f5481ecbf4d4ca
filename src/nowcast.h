/* What the latest counts will be once their reports are in.
 *
 * A count's age is the periods from its date to the last one. Each earlier version shows a count of
 * every age, and today's data show what became of it. From those, nowcast_delays.c learns what
 * share of a count has come in at an age, as a chain ladder does (Lawless 1994, Canadian Journal of
 * Statistics 22, 15-31). That estimate is joined with the trend of the earlier dates, each by its
 * precision, which makes it a credibility estimate (Mack 2000, ASTIN Bulletin 30, 333-347). Ages
 * are taken from the oldest to the youngest, so that what a count became includes what it is still
 * expected to gain.
 *
 * The same rule is applied to each earlier version without that version's own part in it. Its
 * errors there decide how much of the correction is kept, and give the shape of the distribution.
 *
 * A region that missed the last versions is nowcast as of its own last one: its ages count from
 * there, and its later dates follow the trend. A region with few cases takes nowcast_sparse.h.
 */
#ifndef EPISPREAD_NOWCAST_H
#define EPISPREAD_NOWCAST_H

#include <stdbool.h>
#include <stddef.h>

#include "nowcast_constants.h"

/* Matrices are column-major, with a column for each region. NaN is a count that is not known. */
typedef struct {
  size_t times, regions;
  size_t ages;             /* that are corrected */
  size_t mature;           /* further ages, which show whether a version is in today's unit */
  size_t versions;         /* one for each period back, from 1 */
  int cycle;               /* 7 for days, and otherwise 1 */
  const double *now;       /* times by regions, where times is at least ages + mature + versions */
  double *then;            /* ages + mature by versions by regions; it is brought to today's unit */
  const double *relevance; /* of each version, besides its distance; 0 if it was not published */
  double noise_factor;     /* on the noise of today's version */
  const int *missed; /* for each region, the last versions that it missed; fewer than `versions` */
  bool whole;        /* whether the counts are cases, and not rates */
  bool listed;       /* whether they come from a list of cases */
  size_t levels;
  const double *level; /* rising */
  nowcast_constants constants;
  void *(*scratch)(size_t count, size_t size); /* zeroed memory, which the caller frees */
  void (*poll)(void);                          /* lets the user interrupt */
} nowcast_problem;

/* A count's quantile at a level is its median plus its scale times the `shape` of its age. But if
 * it has a `size`, its cases to come are negative binomial, and `median` holds its mean. */
typedef struct {
  double *median, *scale, *size; /* times by regions */
  double *shape;                 /* levels by ages */
  double *falls; /* for each age, the share of earlier counts that were revised downwards */
  double between_regions, between_ages; /* the correlations of the errors */
} nowcast_result;

static inline double *nowcast_doubles(const nowcast_problem *p, size_t count) {
  return p->scratch(count, sizeof(double));
}

/* A region's counts of each age, as they stood from 1 to `versions` periods `back`. */
static inline double *version_of(const nowcast_problem *p, size_t region, size_t back) {
  return p->then + (region * p->versions + back - 1) * (p->ages + p->mature);
}

void nowcast(const nowcast_problem *p, nowcast_result *out);

#endif
