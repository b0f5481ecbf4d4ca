#include "negbin_density.h"

#include <math.h>

#include "tolerances.h"

gamma_rest gamma_rest_of(double x) {
  /* gamma(x) = gamma(x + k) / (x (x + 1) ... (x + k - 1)) moves x to where the series holds. */
  double z = x, product = 1, inverses = 0, squares = 0;
  while (z < STIRLING_FROM) {
    const double inverse = 1 / z;
    product *= z;
    inverses += inverse;
    squares += inverse * inverse;
    z += 1;
  }
  const double r = 1 / z, s = r * r;
  gamma_rest rest = {
      r * (1. / 12 - s * (1. / 360 - s * (1. / 1260 - s * (1. / 1680 - s / 1188)))),
      -r / 2 - s * (1. / 12 - s * (1. / 120 - s * (1. / 252 - s * (1. / 240 - s / 132)))),
      s / 2 + r * s * (1. / 6 - s * (1. / 30 - s * (1. / 42 - s * (1. / 30 - s * 5 / 66))))};
  if (z > x) {
    const double log_z = log(z), log_x = log(x);
    rest.value += (z - 0.5) * log_z - z - log(product) - (x - 0.5) * log_x + x;
    rest.slope += log_z - log_x - inverses;
    rest.curvature += r + squares - 1 / x;
  }
  return rest;
}

negbin_point negbin_at(double y, double mu, const negbin_size *size) {
  const double theta = size->theta, per_sum = 1 / (theta + mu), gap = (y - mu) * per_sum;
  const double log_ratio = gap > -0.5 ? log1p(gap) : log((y + theta) * per_sum);
  double value = (y + theta) * log_ratio, slope = log_ratio - gap;
  double curvature = gap * gap / (y + theta);
  if (y > 0) {
    const gamma_rest rest = gamma_rest_of(y + theta);
    value += y * log(mu / y) - log1p(y / theta) / 2 + rest.value - size->rest.value;
    slope += rest.slope - size->rest.slope;
    curvature += rest.curvature - size->rest.curvature;
  }
  const double per_mu = 1 / mu;
  return (negbin_point){.value = value,
                        .by_mu = theta * gap * per_mu,
                        .by_tau = theta * slope,
                        .expected = theta * per_sum * per_mu,
                        .mu_mu = y * per_mu * per_mu - (y + theta) * per_sum * per_sum,
                        .mu_tau = -theta * gap * per_sum,
                        .tau_tau = -theta * (slope + theta * curvature)};
}
