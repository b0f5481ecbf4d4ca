#include "wave_shape.h"

#include <math.h>

wave_shape wave_shape_of(const double *y, const double *time, size_t n, size_t width, double step,
                         double *work) {
  const size_t windows = n - width;
  double *level = work, *highest_before = work + n;
  wave_shape shape = {.falls = y[0] < 0};
  for (size_t i = 1; i < n; i++) {
    shape.falls += y[i] < y[i - 1];
  }
  double top = -INFINITY;
  for (size_t i = 0; i < windows; i++) {
    level[i] = (y[i + width] - y[i]) * (step * (double)width / (time[i + width] - time[i]));
    top = fmax(top, level[i]);
    highest_before[i] = top;
  }
  shape.rising = level[windows - 1] >= top;
  /* A dip parts two waves if it is deep, both rims are high, and Poisson noise cannot explain it.
   */
  double highest_after = -INFINITY;
  for (size_t i = windows; i-- > 0 && !shape.waves;) {
    highest_after = fmax(highest_after, level[i]);
    const double rim = fmin(highest_before[i], highest_after), depth = rim - level[i];
    shape.waves = depth > 0.6 * rim && rim > 0.15 * top && depth * depth > 16 * rim;
  }
  return shape;
}
