#include "wave_shape.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "count_series.h"
#include "tolerances.h"

static double median_of_three(double a, double b, double c) {
  return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

/* The standard deviation of x, from its second differences at a lag. */
static double median_scatter(const double *x, size_t n, size_t lag, double *work) {
  for (size_t i = 0; i + 2 * lag < n; i++) {
    work[i] = fabs(x[i] - 2 * x[i + lag] + x[i + 2 * lag]);
  }
  return gsl_stats_median(work, 1, n - 2 * lag) / MEDIAN_SECOND_DIFFERENCE;
}

/* Whether the last window lies below the highest by more than the noise can explain.
 *
 * Counts are judged by their logarithms, with a floor so that the smallest do not count for more
 * than the peak. Each is first replaced by the median of it and its neighbours, so that neither one
 * late report nor one backlog makes a peak. The noise comes from the median second difference,
 * which steady growth leaves at 0. The first count may hold all before it, and is left out. */
static bool has_peaked(const double *y, const double *time, size_t n, size_t width, double step,
                       double top, double *work) {
  double *x = work, *scratch = work + n;
  const double floor = PEAK_FLOOR * top / (double)width;
  bool whole = true;
  n--;
  for (size_t i = 0; i < n; i++) {
    whole = whole && y[i + 1] == round(y[i + 1]);
    x[i] = log(fmax(y[i + 1] - y[i], 0) * step / (time[i + 1] - time[i]) + floor);
  }
  if (n <= width || n < 3) {
    return false;
  }
  double scatter = median_scatter(x, n, 1, scratch);
  /* A weekday pattern cancels in windows of whole weeks, so it is no noise for them. */
  if (width % WEEKDAYS == 0 && n > (size_t)4 * WEEKDAYS) {
    scatter = fmin(scatter, median_scatter(x, n, WEEKDAYS, scratch));
  }
  double *smooth = scratch, sum = 0, highest = -INFINITY;
  for (size_t i = 0; i < n; i++) {
    /* The last count has one neighbour, and takes the higher of the two. */
    const double next = i + 1 < n ? x[i + 1] : INFINITY;
    smooth[i] = i == 0 ? x[0] : median_of_three(x[i - 1], x[i], next);
    sum += smooth[i] - (i >= width ? smooth[i - width] : 0);
    highest = i + 1 >= width ? fmax(highest, sum) : highest;
  }
  const double poisson = whole ? exp(-highest / (double)width / 2) : 0;
  const double noise = fmax(fmin(scatter, MOST_SCATTER), poisson);
  return highest - sum > PEAK_EVIDENCE * noise * sqrt(2 * (double)width);
}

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
  /* A dip parts two waves if it is deep, has two high rims, and is beyond Poisson noise. */
  double highest_after = -INFINITY;
  for (size_t i = windows; i-- > 0 && !shape.waves;) {
    highest_after = fmax(highest_after, level[i]);
    const double rim = fmin(highest_before[i], highest_after), depth = rim - level[i];
    shape.waves =
        depth > DIP_DEPTH * rim && rim > DIP_RIM * top && depth > DIP_EVIDENCE * sqrt(rim);
  }
  shape.rising = !(top > 0 && has_peaked(y, time, n, width, step, top, work));
  return shape;
}
