#include "transmission.h"

#include <math.h>
#include <string.h>

int series_opening(const series *s, int g) {
  int row = s->offsets[g];
  while (row < s->offsets[g + 1] && isnan(s->y[row])) {
    row++;
  }
  return row;
}

int series_find(const series *s, int g, double day) {
  int low = s->offsets[g];
  int high = s->offsets[g + 1];
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (s->day[middle] < day) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void series_lag(const series *s, int lag, int *source) {
  for (int g = 0; g < s->groups; g++) {
    int earlier = s->offsets[g];
    for (int row = earlier; row < s->offsets[g + 1]; row++) {
      const double wanted = s->day[row] - lag;
      while (earlier < row && s->day[earlier] < wanted) {
        earlier++;
      }
      source[row] = s->day[earlier] == wanted ? earlier : -1;
    }
  }
}

void series_smooth(const series *s, const double *weights, int count, int step, double *x) {
  for (int g = 0; g < s->groups; g++) {
    const int opening = series_opening(s, g);
    for (int row = s->offsets[g]; row < s->offsets[g + 1]; row++) {
      x[row] = row < opening ? NAN : 0;
      for (int k = 0; row >= opening && k < count; k++) {
        const double day = s->day[row] - (double)k * step;
        if (day >= s->day[opening]) {
          x[row] += row - k >= opening && s->day[row - k] == day ? weights[k] * s->y[row - k] : NAN;
        }
      }
    }
  }
}

void others_total(const series *s, double first_day, int span, double *total, int *absent,
                  double *sum) {
  for (int g = 0; g < s->groups; g++) {
    const int row = series_opening(s, g);
    if (row < s->offsets[g + 1]) {
      absent[(int)(s->day[row] - first_day)]++;
    }
  }
  for (int day = 1; day < span; day++) {
    absent[day] += absent[day - 1];
  }
  for (int row = 0; row < s->n; row++) {
    if (!isnan(s->y[row])) {
      total[(int)(s->day[row] - first_day)] += s->y[row];
      absent[(int)(s->day[row] - first_day)]--;
    }
  }
  for (int row = 0; row < s->n; row++) {
    const int day = (int)(s->day[row] - first_day);
    sum[row] = absent[day] > 0 ? NAN : total[day] - s->y[row];
  }
}

/* Rows are taken in twos, so that compilers use vector instructions for them at -O2. */
static void add_weighted(double *restrict sum, const double *restrict y, double weight,
                         size_t first, size_t end) {
  size_t i = first;
  for (; i + 1 < end; i += 2) {
    sum[i] += weight * y[i];
    sum[i + 1] += weight * y[i + 1];
  }
  if (i < end) {
    sum[i] += weight * y[i];
  }
}

void add_pair(const series *s, int from, double weight, int begin, int end, double *sum) {
  const int opening = series_opening(s, from);
  const int stop = s->offsets[from + 1];
  if (weight == 0 || opening == stop || begin == end) {
    return;
  }
  int source = series_find(s, from, s->day[begin]);
  /* As a rule both regions report on the same days, and then no day need be looked up. */
  const size_t rows = (size_t)(end - begin);
  if (stop - source >= end - begin &&
      memcmp(s->day + source, s->day + begin, rows * sizeof(double)) == 0) {
    const size_t first = opening > source ? (size_t)(opening - source) : 0;
    add_weighted(sum + begin, s->y + source, weight, first, rows);
    return;
  }
  for (int row = begin; row < end; row++) {
    while (source < stop && s->day[source] < s->day[row]) {
      source++;
    }
    if (s->day[row] >= s->day[opening]) {
      sum[row] += source < stop && s->day[source] == s->day[row] ? weight * s->y[source] : NAN;
    }
  }
}
