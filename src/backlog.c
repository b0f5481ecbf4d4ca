#include "backlog.h"

#include <math.h>

#include "series.h"

enum { REACH = 14, FEWEST_REPORTS = 7, TIMES_THE_LARGEST = 3 };

int backlog_stands_out(const double *counts, size_t n, size_t t, double *total, double *number) {
  *total = *number = 0;
  for (int later = 0; later <= 1; later++) {
    const size_t available = later ? n - 1 - t : t;
    for (size_t step = 1; step <= REACH && step <= available; step++) {
      const double near = counts[later ? t + step : t - step];
      if (counts[t] < TIMES_THE_LARGEST * near) {
        return 0;
      }
      if (!isnan(near)) {
        *total += fmax(near, 0);
        *number += 1;
      }
    }
  }
  return *number >= FEWEST_REPORTS;
}

void backlog_shares(const double *counts, size_t n, double usual, double *gains) {
  int whole = 1, any_earlier = 0;
  for (size_t t = 0; t < n; t++) {
    gains[t] = 0;
    whole = whole && counts[t] == round(counts[t]);
    any_earlier = any_earlier || (t + 1 < n && counts[t] > 0);
  }
  if (n < 2 || counts[n - 1] <= usual) {
    return;
  }
  /* Until it is known, each gain holds the running total of the weights. */
  for (size_t t = 0; t + 1 < n; t++) {
    gains[t] = any_earlier ? fmax(counts[t], 0) : 1;
  }
  series_accumulate(gains, n - 1);
  const double excess = counts[n - 1] - usual, all_weight = gains[n - 2];
  double given = 0;
  for (size_t t = 0; t + 1 < n; t++) {
    const double exact = excess * gains[t] / all_weight;
    const double reached = whole ? nearbyint(exact) : exact;
    gains[t] = reached - given;
    given = reached;
  }
  gains[n - 1] = 0 - given;
}
