/* What the shape of a cumulative series says about any curve fitted to it. */
#ifndef EPISPREAD_WAVE_SHAPE_H
#define EPISPREAD_WAVE_SHAPE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  size_t falls; /* observations below the one before, or below zero for the first */
  bool rising;  /* new cases have not clearly fallen from their highest window */
  bool waves;   /* new cases dip clearly between two highs */
} wave_shape;

/* Judges new cases in windows of `width` observations, with 0 < width < n. Each window is scaled
 * to the length `width` * `step` in case it has gaps. `work` holds 2 n. */
wave_shape wave_shape_of(const double *y, const double *time, size_t n, size_t width, double step,
                         double *work);

#endif
