/* What the regression of weekly and monthly counts knows at each time. It works on the root of the
 * counts, over each region's highest level so far, so that regions and years of any size are alike.
 * Nothing at a time depends on later counts: it is what a forecast from then would have seen. */
#ifndef EPISPREAD_FORECAST_TERMS_H
#define EPISPREAD_FORECAST_TERMS_H

#include "forecast.h"

/* The terms of the regions' common change. */
enum {
  COMMON_LAST,          /* the last period's change */
  COMMON_CLEAR,         /* the same, as far as it stands out from the recent roughness */
  COMMON_EARLIER,       /* the mean change from four periods ago to two */
  COMMON_LEVEL,         /* the level, above its mean in about the last year */
  COMMON_HIGH,          /* and above `high_level` */
  COMMON_RISE,          /* the growth of the last two periods, if it is positive */
  COMMON_RISE_BY_LEVEL, /* the same, times the level */
  COMMON_FALL_BY_LEVEL, /* and likewise if it is negative */
  COMMON_GAP,           /* how far earlier years were above the count at this time of year */
  COMMON_USUAL,         /* their change in the last period, as around a holiday */
  COMMON_SEASON,        /* and their change over the horizon */
  COMMON_TERMS
};

/* The terms of a region's departure from that, each less its mean over the regions. */
enum {
  OWN_LAST,
  OWN_CLEAR,
  OWN_OLD /* from eight periods ago to four */,
  OWN_GAP,
  OWN_SEASON,
  OWN_TERMS
};

/* One region at one time. */
typedef struct {
  double root, scale; /* an unknown count takes the one before */
  double settled;     /* the root as later times know it */
  double weight;      /* its precision, as a share of all regions'; 0 if unknown */
  double seasonal;    /* rises from 0 to 1 in the month after the region's first year */
  double terms[OWN_TERMS];
} region_state;

/* All regions at one time. */
typedef struct {
  double weight; /* more at a high level, and less where the counts are rough */
  double terms[COMMON_TERMS];
} common_state;

typedef struct {
  size_t start;         /* the first time with a report */
  region_state *region; /* regions by times */
  common_state *common; /* by time */
  size_t length, reach; /* the times of `season`, and the periods that its kernel reaches */
  double *season;       /* times by regions, to a year ahead: earlier years' mean root, or NaN */
} forecast_states;

/* The states with every term that does not depend on the horizon. */
forecast_states describe_counts(const forecast_plan *plan, const forecast_series *series);

/* The root that earlier years had `horizon` periods after `time` in a region, or NaN. */
double earlier_root(const forecast_plan *plan, const forecast_states *states, size_t region,
                    size_t time, size_t horizon);

/* Sets the terms that depend on the `horizon`. */
void set_horizon(const forecast_plan *plan, size_t horizon, const forecast_states *states);

#endif
