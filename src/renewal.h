/* How reported cases answer to a change in transmission, by the renewal equation (Fraser 2007).
 * Matrices are column-major, with a row for each period and a column for each region. */
#ifndef EPISPREAD_RENEWAL_H
#define EPISPREAD_RENEWAL_H

#include <stddef.h>

/* Each column's convolution with a `kernel` that keeps its last value for ever. A column is taken
 * to have had its first value, less which it enters, at all earlier times. */
void renewal_exposure(const double *x, size_t rows, size_t columns, const double *kernel,
                      size_t length, double *exposure);

/* One region's days. */
typedef struct {
  size_t days, generations, delays;
  const double *generation, *delay; /* the probabilities of 0, 1, 2, ... days */
  const double *infections;         /* a smooth, positive course in any unit */
} renewal_course;

/* Fills `reports` with the factor on each day's reports, had each day's transmission been
 * multiplied by exp(`change`). `factors` is workspace for one value a day. */
void renewal_replay(const renewal_course *course, const double *change, double *factors,
                    double *reports);

#endif
