#include "robust.h"

#include <math.h>
#include <string.h>

#include "tolerances.h"

typedef struct {
  size_t k;
  bool diagonal;
  double *values;
} products;

/* Adds weight (a b' + b a') / 2. */
static inline void add_product(products *sum, double weight, const double *a, const double *b) {
  for (size_t i = 0; i < sum->k; i++) {
    for (size_t j = sum->diagonal ? i : 0; j < (sum->diagonal ? i + 1 : sum->k); j++) {
      sum->values[i * sum->k + j] += weight * (a[i] * b[j] + b[i] * a[j]) / 2;
    }
  }
}

/* HC3 (MacKinnon and White 1985). The variance is a sum of n squares. Were m of them equal and the
 * rest 0, the square of that sum over the sum of their squares would be m: so many `effective` rows
 * carry the estimate. */
static void add_hc3(const robust_rows *rows, products *sum, double *effective) {
  const size_t k = rows->k;
  memset(effective, 0, k * sizeof(double));
  for (size_t i = 0; i < rows->n; i++) {
    const double *effect = rows->effects + i * k, left = 1 - rows->hat[i];
    /* A row that the fit must pass through says nothing of its variance. */
    const double weight = left > FULL_LEVERAGE ? 1 / (left * left) : 0;
    add_product(sum, weight, effect, effect);
    for (size_t j = 0; j < k; j++) {
      const double square = weight * effect[j] * effect[j];
      effective[j] += square * square;
    }
  }
  for (size_t j = 0; j < k; j++) {
    const double variance = sum->values[j * k + j];
    effective[j] = effective[j] > 0 ? variance * variance / effective[j] : rows->df;
  }
}

/* Bartlett's weights on the products of rows up to steps^(1/4) apart (Newey and West 1987). */
static void add_lagged(const robust_rows *rows, products *sum) {
  const int lags = (int)floor(sqrt(sqrt((double)rows->steps)));
  for (size_t i = 0; i < rows->n; i++) {
    for (size_t j = i + 1; j-- > 0;) {
      const int lag = rows->step ? rows->step[i] - rows->step[j] : (int)(i - j);
      if (lag > lags || (rows->region && rows->region[j] != rows->region[i])) {
        break;
      }
      const double weight = (i == j ? 1 : 2) * (1 - lag / (lags + 1.0));
      add_product(sum, weight, rows->effects + i * rows->k, rows->effects + j * rows->k);
    }
  }
}

/* Newey and West's sum, on each date's total over the regions (Driscoll and Kraay 1998). */
static void add_dates(const robust_rows *rows, products *sum, double *work) {
  const size_t k = rows->k;
  memset(work, 0, rows->steps * k * sizeof(double));
  for (size_t i = 0; i < rows->n; i++) {
    for (size_t j = 0; j < k; j++) {
      work[(rows->step ? (size_t)rows->step[i] : i) * k + j] += rows->effects[i * k + j];
    }
  }
  add_lagged(&(robust_rows){.n = rows->steps, .k = k, .effects = work, .steps = rows->steps}, sum);
}

/* The products of each region's total (Liang and Zeger 1986). Returns the number of regions. */
static double add_regions(const robust_rows *rows, products *sum, double *work) {
  double regions = 0;
  memset(work, 0, rows->k * sizeof(double));
  for (size_t i = 0; i < rows->n; i++) {
    for (size_t j = 0; j < rows->k; j++) {
      work[j] += rows->effects[i * rows->k + j];
    }
    if (i + 1 == rows->n || (rows->region && rows->region[i + 1] != rows->region[i])) {
      add_product(sum, 1, work, work);
      memset(work, 0, rows->k * sizeof(double));
      regions++;
    }
  }
  return regions;
}

void robust_covariance(robust_kind kind, const robust_rows *rows, bool diagonal, double *covariance,
                       double *df, double *work) {
  const size_t k = rows->k;
  const double n = (double)rows->n;
  products sum = {k, diagonal, memset(covariance, 0, k * k * sizeof(double))};
  double scale = n / rows->df, test_df = INFINITY;
  if (kind == ROBUST_HAC) {
    add_lagged(rows, &sum);
  } else if (kind == ROBUST_DRISCOLL_KRAAY) {
    add_dates(rows, &sum, work);
    test_df = (double)rows->steps - 1;
  } else if (kind == ROBUST_CLUSTER) {
    test_df = add_regions(rows, &sum, work) - 1;
    scale = (test_df + 1) / test_df * (rows->least_squares ? (n - 1) / rows->df : 1);
  } else {
    add_hc3(rows, &sum, df);
    scale = 1;
  }
  for (size_t j = 0; j < k; j++) {
    df[j] = kind == ROBUST_HC3_DF ? df[j] : test_df;
  }
  for (size_t i = 0; i < k * k; i++) {
    covariance[i] *= scale;
  }
}
