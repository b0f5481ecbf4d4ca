/* A shock that multiplies the mean of a count, and persists. It has the mean 1 and the variance
 * 1 / theta, and its logarithm is an AR(1).
 *
 * The filter is that of West, Harrison and Migon (1985, Journal of the American Statistical
 * Association 80, 73-83). Given the earlier counts the shock is taken as gamma, so that the next
 * count is negative binomial and updates it exactly. To move on in time it is taken as the
 * lognormal of the same mean and variance. Without persistence every count is negative binomial
 * with the size theta. */
#ifndef EPISPREAD_SHOCK_H
#define EPISPREAD_SHOCK_H

#include <math.h>

typedef struct {
  double persistence; /* the correlation of the logarithms of two shocks, one period apart */
  double variance;    /* of the logarithm */
} shock_law;

/* What the counts so far say of a shock. Zeros stand for knowing nothing. */
typedef struct {
  double level;     /* the logarithm of its expected value */
  double explained; /* the part of the law's variance that they explain */
} shock;

static inline shock_law shock_law_of(double theta, double persistence) {
  return (shock_law){persistence, log1p(1 / theta)};
}

/* The correlation of the logarithms of two shocks some periods apart. */
static inline double shock_correlation(const shock_law *law, int periods) {
  return periods == 1 ? law->persistence : pow(law->persistence, periods);
}

/* What is known of a later shock, whose logarithm has this correlation with the present one's. */
static inline shock shock_ahead(shock now, double correlation) {
  return (shock){correlation * (now.level + (1 - correlation) * now.explained / 2),
                 correlation * correlation * now.explained};
}

/* The shape of the shock's gamma distribution, which is the size of the count's. */
static inline double shock_size(const shock_law *law, shock now) {
  return 1 / expm1(law->variance - now.explained);
}

/* What is known after the count y, which had this `size` and, with the shock, this `mean`. */
static inline shock shock_after(const shock_law *law, shock before, double size, double mean,
                                double y) {
  return (shock){before.level + log((size + y) / (size + mean)),
                 law->variance - log1p(1 / (size + y))};
}

#endif
