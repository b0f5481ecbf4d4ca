#include "diffusion_curve.h"

#include <gsl/gsl_math.h>
#include <math.h>
#include <string.h>

#include "tolerances.h"

size_t diffusion_pair_count(const diffusion_curve *curve) {
  return curve->kind == CURVE_DMP ? 2 : (curve->kind == CURVE_BASS || curve->kind == CURVE_BEMMAOR);
}

size_t diffusion_part_offset(const diffusion_curve *curve, size_t part) {
  size_t offset = curve->kind == CURVE_DMP ? 5 : 3;
  for (size_t i = 0; i < part; i++) {
    offset += curve->parts[i] == PART_COVARIATE ? 1 : 3;
  }
  return offset;
}

size_t diffusion_term_count(const diffusion_curve *curve) {
  return diffusion_part_offset(curve, curve->n_parts) +
         (curve->kind == CURVE_BEMMAOR || curve->kind == CURVE_RICHARDS);
}

/* Each part adds its integral to the clock U and writes the derivatives of U to `out`. */

/* c max(0, min(t, b) - a). At a kink the derivative is the one from the right. */
static void add_rectangular(const diffusion_curve *curve, const double *coef, double *clock,
                            double *out) {
  const size_t n = curve->n;
  const double c = coef[0], a = coef[1], b = coef[2];
  for (size_t i = 0; i < n; i++) {
    const double t = curve->time[i];
    out[i] = t > a ? (t > b ? b : t) - a : 0;
    out[n + i] = t > a ? -c : 0;
    out[2 * n + i] = t > b ? c : 0;
    clock[i] += c * out[i];
  }
}

/* c (1 - exp(-d (t - a))) / d after a, by its series where d (t - a) is small. */
static void add_exponential(const diffusion_curve *curve, const double *coef, double *clock,
                            double *out) {
  const size_t n = curve->n;
  const double c = coef[0], a = coef[1], d = coef[2];
  for (size_t i = 0; i < n; i++) {
    const double age = curve->time[i] > a ? curve->time[i] - a : 0;
    const double x = d * age;
    const bool small = fabs(x) < SERIES_BELOW;
    const double left = exp(-x);
    out[i] = small ? age * (1 - x / 2 + x * x / 6) : (1 - left) / d;
    out[n + i] = age > 0 ? -c * left : 0;
    out[2 * n + i] = c * (small ? age * age * (x / 3 - 0.5) : (age * left - out[i]) / d);
    clock[i] += c * out[i];
  }
}

/* s / (2 pi) (alpha1 sin(2 pi t / s) + alpha2 (1 - cos(2 pi t / s))). From one day to the next the
 * angle is advanced by a rotation, which is several times cheaper than sin and cos. */
static void add_seasonal(const diffusion_curve *curve, const double *coef, double *clock,
                         double *out) {
  const size_t n = curve->n;
  const double s = coef[0], omega = 2 * M_PI / s, radius = 1 / omega;
  const double day_sine = sin(omega), day_cosine = cos(omega);
  double sine = 0, cosine = 1;
  for (size_t i = 0; i < n; i++) {
    const double t = curve->time[i];
    if (i % ROTATIONS != 0 && t == curve->time[i - 1] + 1) {
      const double rotated = sine * day_cosine + cosine * day_sine;
      cosine = cosine * day_cosine - sine * day_sine;
      sine = rotated;
    } else {
      sine = sin(omega * t);
      cosine = cos(omega * t);
    }
    out[n + i] = radius * sine;
    out[2 * n + i] = radius * (1 - cosine);
    const double added = coef[1] * out[n + i] + coef[2] * out[2 * n + i];
    out[i] = (added - t * (coef[1] * cosine + coef[2] * sine)) / s;
    clock[i] += added;
  }
}

/* xi_before C(min(t, tau)) + xi_after (C(t) - C(min(t, tau))), where C is the cumulated covariate,
 * linear between its knots. */
static void add_change(const diffusion_curve *curve, const double *coef, const double *covariate,
                       double *clock, double *out) {
  const size_t n = curve->n;
  const double *time = curve->knot_time, *total = curve->knot_clock, tau = coef[1];
  size_t k = 0;
  while (k + 2 < curve->knots && time[k + 1] <= tau) {
    k++;
  }
  const double slope = (total[k + 1] - total[k]) / (time[k + 1] - time[k]);
  const double at_change = total[k] + slope * (tau - time[k]);
  for (size_t i = 0; i < n; i++) {
    const bool after = curve->time[i] > tau;
    out[i] = after ? at_change : covariate[i];
    out[n + i] = after ? (coef[0] - coef[2]) * slope : 0;
    out[2 * n + i] = covariate[i] - out[i];
    clock[i] += coef[0] * out[i] + coef[2] * out[2 * n + i];
  }
}

/* Sets U at each time. False if a shock ends before it starts, or U must rise and does not. */
static bool run_clock(const diffusion_curve *curve, const double *coef, double *clock,
                      double *out) {
  const size_t n = curve->n;
  const double *covariate = curve->covariates;
  memcpy(clock, curve->time, n * sizeof(double));
  for (size_t part = 0; part < curve->n_parts; part++) {
    const size_t at = diffusion_part_offset(curve, part);
    switch (curve->parts[part]) {
    case PART_RECTANGULAR:
      if (coef[at + 2] <= coef[at + 1]) {
        return false;
      }
      add_rectangular(curve, coef + at, clock, out + at * n);
      break;
    case PART_EXPONENTIAL:
      add_exponential(curve, coef + at, clock, out + at * n);
      break;
    case PART_SEASONAL:
      add_seasonal(curve, coef + at, clock, out + at * n);
      break;
    case PART_CHANGE:
      add_change(curve, coef + at, covariate, clock, out + at * n);
      covariate += n;
      break;
    default:
      for (size_t i = 0; i < n; i++) {
        out[at * n + i] = covariate[i];
        clock[i] += coef[at] * covariate[i];
      }
      covariate += n;
    }
  }
  /* Bounds keep one part from turning the clock back, but not the sum of several. */
  for (size_t i = 0; curve->forward && curve->n_parts > 1 && i < n; i++) {
    if (clock[i] < (i > 0 ? clock[i - 1] : 0) - CLOCK_ROUNDING * curve->time[i]) {
      return false;
    }
  }
  return true;
}

/* Each curve writes its value and own derivatives to `out`, and its derivative by U to `speed`. */

static void sigmoid(const diffusion_curve *curve, const double *coef, const double *clock,
                    double *out, double *speed) {
  const size_t n = curve->n;
  const double rate = 1 / coef[2];
  for (size_t i = 0; i < n; i++) {
    const double x = (clock[i] - coef[1]) * rate;
    const double e = exp(x < -LARGEST_EXPONENT ? LARGEST_EXPONENT : -x);
    out[i] = curve->kind == CURVE_LOGISTIC ? 1 / (1 + e) : exp(-e);
    speed[i] = rate * e * out[i] * (curve->kind == CURVE_LOGISTIC ? out[i] : 1);
    out[n + i] = -speed[i];
    out[2 * n + i] = -speed[i] * x;
  }
}

/* (1 + nu exp(-x))^(-1 / nu): the logistic curve at nu = 1, and Gompertz's as nu tends to 0. */
static void richards(const diffusion_curve *curve, const double *coef, const double *clock,
                     double *out, double *speed) {
  const size_t n = curve->n, last = diffusion_term_count(curve) - 1;
  const double rate = 1 / coef[2], nu = coef[last];
  for (size_t i = 0; i < n; i++) {
    const double x = (clock[i] - coef[1]) * rate;
    const bool early = x < -LARGEST_EXPONENT;
    const double e = early ? 0 : exp(-x), by_x = early ? 1 / nu : e / (1 + nu * e);
    const double fall = (early ? log(nu) - x : log1p(nu * e)) / nu;
    out[i] = exp(-fall);
    speed[i] = rate * out[i] * by_x;
    out[n + i] = -speed[i];
    out[2 * n + i] = -speed[i] * x;
    out[last * n + i] = out[i] * (fall - by_x) / nu;
  }
}

typedef struct {
  double rate, per_rate, ratio, theta, power; /* p + q, its inverse, (p + q) / p, q / p, A */
  bool powered;
} bass_pair;

typedef struct {
  double value, by_log_p, by_rate, by_clock, by_power;
} bass_point;

static bass_pair new_pair(const double *pq, double power, bool powered) {
  const double rate = pq[0] + pq[1];
  return (bass_pair){rate, 1 / rate, rate / pq[0], pq[1] / pq[0], power, powered};
}

/* F = (1 - E) / D^A, with E = exp(-(p + q) u) and D = 1 + E q / p summed without cancellation. */
static inline bass_point bass(const bass_pair *pair, double u) {
  const double x = pair->rate * u;
  const double e = exp(-x);
  const double risen = fabs(x) < EXPM1_BELOW ? -expm1(-x) : 1 - e;
  const double d = risen + pair->ratio * e;
  const double per_d = d > 0 ? 1 / d : NAN;
  double log_d = 0, scale = per_d;
  if (pair->powered) {
    log_d = pair->power > LOG1P_POWER ? log1p(pair->theta * e) : log(d);
    scale = exp(-pair->power * log_d);
  }
  const double value = risen * scale;
  const double via_d = value * pair->power * e * per_d;
  const double by_x = e * scale + via_d * pair->theta;
  const double by_log_p = via_d * pair->ratio;
  return (bass_point){value, by_log_p, u * by_x - by_log_p * pair->per_rate, pair->rate * by_x,
                      -value * log_d};
}

static void bemmaor(const diffusion_curve *curve, const double *coef, const double *clock,
                    double *out, double *speed) {
  const size_t n = curve->n, last = diffusion_term_count(curve) - 1;
  const bool powered = curve->kind == CURVE_BEMMAOR;
  const bass_pair pair = new_pair(coef + 1, powered ? coef[last] : 1, powered);
  for (size_t i = 0; i < n; i++) {
    const bass_point f = bass(&pair, clock[i]);
    out[i] = f.value;
    out[n + i] = f.by_log_p;
    out[2 * n + i] = f.by_rate;
    speed[i] = f.by_clock;
    if (powered) {
      out[last * n + i] = f.by_power;
    }
  }
}

/* sqrt(F(t; pc, qc)) F(U; p, q) */
static void dynamic_potential(const diffusion_curve *curve, const double *coef, const double *clock,
                              double *out, double *speed) {
  const size_t n = curve->n;
  const bass_pair first = new_pair(coef + 1, 1, false), second = new_pair(coef + 3, 1, false);
  for (size_t i = 0; i < n; i++) {
    const bass_point potential = bass(&first, curve->time[i]), f = bass(&second, clock[i]);
    const double root = sqrt(potential.value);
    const double by_potential = root > 0 ? f.value / (2 * root) : 0;
    out[i] = root * f.value;
    out[n + i] = by_potential * potential.by_log_p;
    out[2 * n + i] = by_potential * potential.by_rate;
    out[3 * n + i] = root * f.by_log_p;
    out[4 * n + i] = root * f.by_rate;
    speed[i] = root * f.by_clock;
  }
}

bool diffusion_shape(const diffusion_curve *curve, const double *coef, double *out, double *work) {
  const size_t n = curve->n;
  double *clock = work, *speed = work + n;
  for (size_t pair = 0; pair < diffusion_pair_count(curve); pair++) {
    const double p = coef[1 + 2 * pair], q = coef[2 + 2 * pair];
    if (!(p > 0 && p + q > 0)) {
      return false;
    }
  }
  if (!run_clock(curve, coef, clock, out)) {
    return false;
  }
  if (curve->kind == CURVE_DMP) {
    dynamic_potential(curve, coef, clock, out, speed);
  } else if (curve->kind == CURVE_RICHARDS) {
    richards(curve, coef, clock, out, speed);
  } else if (curve->kind >= CURVE_BASS) {
    bemmaor(curve, coef, clock, out, speed);
  } else {
    sigmoid(curve, coef, clock, out, speed);
  }
  const size_t end = diffusion_part_offset(curve, curve->n_parts);
  for (size_t j = diffusion_part_offset(curve, 0); j < end; j++) {
    for (size_t i = 0; i < n; i++) {
      out[j * n + i] *= speed[i];
    }
  }
  return true;
}

bool diffusion_evaluate(const diffusion_curve *curve, const double *coef, double *value,
                        double *jacobian, double *work) {
  const size_t n = curve->n, k = diffusion_term_count(curve);
  if (!diffusion_shape(curve, coef, jacobian, work)) {
    return false;
  }
  for (size_t i = 0; i < n; i++) {
    value[i] = coef[0] * jacobian[i];
  }
  for (size_t i = n; i < n * k; i++) {
    jacobian[i] *= coef[0];
  }
  for (size_t j = 1; j < 2 * diffusion_pair_count(curve); j += 2) {
    for (size_t i = 0; i < n; i++) {
      jacobian[j * n + i] = jacobian[j * n + i] / coef[j] + jacobian[(j + 1) * n + i];
    }
  }
  return true;
}
