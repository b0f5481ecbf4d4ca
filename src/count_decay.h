/* A between term whose weights x^-d sum to 1 for each source, with the power d a parameter (Meyer
 * and Held 2014). */
#ifndef EPISPREAD_COUNT_DECAY_H
#define EPISPREAD_COUNT_DECAY_H

#include <stddef.h>

typedef struct {
  int term, power;           /* among the coefficients: the one that the weights serve, and d */
  int regions, pairs, times; /* the panel's, which may exceed the design's */
  const int *region;         /* each of the design's regions among them, from 0 */
  const int *into;           /* region g receives pairs into[g] to into[g + 1] - 1 */
  const int *from;           /* each pair's source, from 0 */
  const double *log_x;       /* less the least of its source */
  const int *held;           /* source c's counts above 0 are held[c] to held[c + 1] - 1 */
  const int *held_time;      /* their times, from 0 */
  const double *held_count;
  const int *time;     /* for each position, the time at which it reads them, */
  const double *share; /* and its susceptible share */
} count_decay;

/* What a region receives at one time, and its first and second derivatives by d. */
typedef struct {
  double value, slope, curvature;
} decay_imports;

/* The values that decay_weigh() fills. */
static inline size_t decay_size(const count_decay *decay) {
  return (size_t)decay->pairs + 3 * (size_t)decay->regions;
}

void decay_weigh(const count_decay *decay, double power, double *weights);

/* Fills `imports` for each time, for the design's region g. */
void decay_gather(const count_decay *decay, const double *weights, int g, decay_imports *imports);

#endif
