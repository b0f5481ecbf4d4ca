/* The lagged transmission terms of the spread model. Arrays are as long as the panel, which is
 * sorted by region and day, and a missing value is NaN. */
#ifndef EPISPREAD_TRANSMISSION_H
#define EPISPREAD_TRANSMISSION_H

typedef struct {
  int n;
  int groups;
  const int *offsets; /* region g has rows offsets[g] to offsets[g + 1] - 1 */
  const double *day;
  const double *y;
} series;

/* The first row of region g with a known count, or the row after its last. */
int series_opening(const series *s, int g);

/* For each row, the row of the same region `lag` days earlier, or -1. */
void series_lag(const series *s, int lag, int *source);

/* For each row, the sum over k from 0 of weights[k] times y at k steps of `step` days earlier. A
 * region counts as zero before its first known count; a missing one after that makes the sum
 * missing. */
void series_smooth(const series *s, const double *weights, int count, int step, double *x);

/* For each row, the sum of y over the other regions on its day. A region counts as zero before
 * its first known count; after that, a missing count makes the sum missing. `total` and `absent`
 * are zeroed and hold one value for each of the `span` days from `first_day`. */
void others_total(const series *s, double first_day, int span, double *total, int *absent,
                  double *sum);

/* Adds `weight` times region `from`'s count to `sum`, in rows `begin` to `end` - 1 of another
 * region. Missing counts are treated as in others_total(). */
void add_pair(const series *s, int from, double weight, int begin, int end, double *sum);

/* The first row of region g whose day is not before `day`, or the row after its last. */
int series_find(const series *s, int g, double day);

#endif
