/* The negative-binomial log density with mean mu and variance mu + mu^2 / theta.
 *
 * It is written as a deviance plus the remainders of Stirling's series, so that no term is much
 * larger than the result, whether the count or theta runs to millions. */
#ifndef EPISPREAD_NEGBIN_DENSITY_H
#define EPISPREAD_NEGBIN_DENSITY_H

/* What log gamma(x) and its two derivatives exceed Stirling's leading terms by:
 * (x - 1/2) log x - x + log(2 pi) / 2, log x and 1 / x. */
typedef struct {
  double value, slope, curvature;
} gamma_rest;

gamma_rest gamma_rest_of(double x);

typedef struct {
  double theta;
  gamma_rest rest;
} negbin_size;

static inline negbin_size negbin_size_of(double theta) {
  return (negbin_size){theta, gamma_rest_of(theta)};
}

typedef struct {
  double value;                            /* less a term in y alone */
  double by_mu, by_tau;                    /* derivatives; tau is log theta */
  double expected, mu_mu, mu_tau, tau_tau; /* the expected information of mu, and the observed */
} negbin_point;

/* A count need not be whole. The mean must be positive. */
negbin_point negbin_at(double y, double mu, const negbin_size *size);

#endif
