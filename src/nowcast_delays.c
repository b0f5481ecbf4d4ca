/* Shares are M-estimates (Huber 1964, Annals of Mathematical Statistics 35, 73-101), with a
 * threshold so low that they are close to weighted medians. An extreme revision then weighs no more
 * than an ordinary one, and counts that mostly stay as they are have a share of 1. A region's share
 * is shrunk towards the common one by empirical Bayes, as far as the regions agree. */
#include "nowcast_delays.h"

#include <math.h>

/* The rounds of reweighting, and the noise that they start from. */
#define DELAY_ROUNDS 8
#define FIRST_DELAY_NOISE 0.1

static double share_of(const nowcast_constants *k, const past_count *c) {
  return c->final > 0 ? fmin(c->reported / c->final, k->largest_share) : 1;
}

/* The weight of a count's share in Huber's estimate around the present one. */
static double precision_of(const nowcast_constants *k, const past_count *c, completeness at) {
  if (!(c->final > 0)) {
    return 0;
  }
  const double sampling = (fabs(at.share * (1 - at.share)) + k->least_sampling) / c->final;
  const double sd = sqrt(sampling + pow(at.noise * at.share, 2));
  /* The median of a few cases is 0, so there the estimate is closer to a mean. */
  const double sparse = at.share < 0.5 ? k->sparse_threshold / (1 + at.share * c->final) : 0;
  const double threshold = fmax(k->huber_threshold, sparse);
  return c->weight / (sd * fmax(sd, fabs(share_of(k, c) - at.share) / threshold));
}

/* Weighted sums of absolute relative errors, and of those that sampling alone would give. */
typedef struct {
  double weight, errors, sampling;
} error_sums;

static error_sums errors_of(const nowcast_constants *k, const past_count *c, double share) {
  const double weight = c->weight * c->final / (c->final + k->informative_count);
  const double sampling = sqrt(fabs(1 - share) / share / (c->final + 1)) / SD_OVER_MEAN_ERROR;
  return (error_sums){weight, weight * fmin(fabs(share_of(k, c) / share - 1), 1),
                      weight * sampling};
}

static error_sums add_errors(error_sums sums, double times, error_sums more) {
  return (error_sums){sums.weight + times * more.weight, sums.errors + times * more.errors,
                      sums.sampling + times * more.sampling};
}

static double noise_of(const nowcast_constants *k, error_sums sums) {
  const double all = sums.errors / sums.weight, sampling = sums.sampling / sums.weight;
  const double beyond = sqrt(fmax(all * all - sampling * sampling, 0));
  return SD_OVER_MEAN_ERROR * fmax(fmax(beyond, k->least_noise_share * all), k->least_noise);
}

/* The completeness of all regions together, and the `errors` around it. */
static completeness learn_common(const nowcast_constants *k, const past_count *counts, size_t n,
                                 error_sums *errors) {
  completeness at = {1, FIRST_DELAY_NOISE};
  for (int round = 0; round < DELAY_ROUNDS; round++) {
    double sum = 0, weight = 0;
    for (const past_count *c = counts; c < counts + n; c++) {
      /* The first round weighs by size alone. */
      const double precision = round > 0 ? precision_of(k, c, at)
                                         : c->weight * c->final / (c->final + k->informative_count);
      sum += precision * share_of(k, c);
      weight += precision;
    }
    if (!(weight > 0)) {
      break;
    }
    at.share = fmax(sum / weight, k->least_share);
    *errors = (error_sums){0, 0, 0};
    for (const past_count *c = counts; c < counts + n; c++) {
      *errors = add_errors(*errors, 1, errors_of(k, c, at.share));
    }
    at.noise = noise_of(k, *errors);
  }
  return at;
}

static size_t region_end(const past_count *counts, size_t n, size_t first) {
  size_t end = first;
  while (end < n && counts[end].region == counts[first].region) {
    end++;
  }
  return end;
}

/* The variance of the regions' shares around the common one, by the method of moments. */
static double share_variance(const nowcast_constants *k, const past_count *counts, size_t n,
                             completeness common) {
  double excess = 0, total = 0;
  for (size_t first = 0, end = 0; first < n; first = end) {
    double sum = 0, precision = 0;
    end = region_end(counts, n, first);
    for (const past_count *c = counts + first; c < counts + end; c++) {
      const double own = precision_of(k, c, common);
      sum += own * (share_of(k, c) - common.share);
      precision += own;
    }
    if (precision > 0) {
      /* Huber's weights understate the precision of their mean by about half. */
      const double weight = 1 / (1 / precision + common.noise * common.noise);
      excess += weight * (pow(sum / precision, 2) - 0.5 / precision);
      total += weight;
    }
  }
  return fmax(total > 0 ? excess / total : 0, pow(k->least_noise_share * common.noise, 2));
}

/* One region's completeness, from its n counts and a prior: the `common` share with this
 * `variance`, and some `errors`. */
static completeness learn_region(const nowcast_constants *k, past_count *counts, size_t n,
                                 completeness common, double variance, error_sums prior) {
  completeness at = common;
  error_sums errors = prior;
  for (int round = 0; round < DELAY_ROUNDS / 2; round++) {
    double sum = common.share / variance, total = 1 / variance;
    for (const past_count *c = counts; c < counts + n; c++) {
      const double precision = precision_of(k, c, at);
      sum += precision * share_of(k, c);
      total += precision;
    }
    errors = prior;
    for (past_count *c = counts; c < counts + n; c++) {
      const double precision = precision_of(k, c, at);
      c->without.share =
          fmax((sum - precision * share_of(k, c)) / (total - precision), k->least_share);
      errors = add_errors(errors, 1, errors_of(k, c, c->without.share));
    }
    at = (completeness){fmax(sum / total, k->least_share), noise_of(k, errors)};
  }
  for (past_count *c = counts; c < counts + n; c++) {
    c->without.noise = noise_of(k, add_errors(errors, -1, errors_of(k, c, c->without.share)));
  }
  return at;
}

void learn_delays(const nowcast_constants *k, past_count *counts, size_t n, size_t regions,
                  double unknown, completeness *of_region) {
  error_sums errors = {0, 0, 0};
  completeness common = learn_common(k, counts, n, &errors);
  if (!(errors.weight > 0)) {
    common = (completeness){1, unknown};
    errors = (error_sums){1, unknown / SD_OVER_MEAN_ERROR, 0};
  }
  const double variance = share_variance(k, counts, n, common);
  const error_sums prior =
      add_errors((error_sums){0, 0, 0}, k->noise_prior / errors.weight, errors);
  for (size_t region = 0; region < regions; region++) {
    of_region[region] = common;
  }
  for (size_t first = 0, end = 0; first < n; first = end) {
    end = region_end(counts, n, first);
    of_region[counts[first].region] =
        learn_region(k, counts + first, end - first, common, variance, prior);
  }
}
