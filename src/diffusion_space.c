#include "diffusion_space.h"

#include <math.h>

#include "lsq.h"
#include "tolerances.h"

static double to_axis(axis_kind axis, double value) {
  switch (axis) {
  case AXIS_LOG:
    return log(value);
  case AXIS_SHOCK:
    return log(2 + value);
  case AXIS_POWER:
    return log1p(1 / value);
  default:
    return value;
  }
}

static double from_axis(axis_kind axis, double x) {
  switch (axis) {
  case AXIS_LOG:
    return exp(x);
  case AXIS_SHOCK:
    return exp(x) - 2;
  case AXIS_POWER:
    return 1 / expm1(x);
  default:
    return x;
  }
}

static void choose_axes(diffusion_space *space) {
  const diffusion_curve *curve = space->curve;
  const double *lower = space->coef_lower, *upper = space->coef_upper;
  axis_kind *axes = space->axes;
  axes[2] = AXIS_LOG;
  for (size_t j = 1; j < 2 * diffusion_pair_count(curve); j += 2) {
    const bool open =
        lower[j] <= 0 && isinf(upper[j]) && isinf(lower[j + 1]) && isinf(upper[j + 1]);
    axes[j] = open ? AXIS_SLOPE : AXIS_LOG;
    axes[j + 1] = open ? AXIS_RATE : AXIS_PLAIN;
  }
  for (size_t part = 0; part < curve->n_parts; part++) {
    axis_kind *own = axes + diffusion_part_offset(curve, part);
    if (curve->parts[part] == PART_SEASONAL) {
      const size_t at = diffusion_part_offset(curve, part) + 1;
      own[0] = AXIS_PERIOD;
      if (curve->forward && lower[at] < upper[at] && lower[at + 1] < upper[at + 1]) {
        own[1] = AXIS_AMPLITUDE;
        own[2] = AXIS_PHASE;
      }
    } else if (curve->parts[part] == PART_CHANGE) {
      own[1] = AXIS_DAY;
    } else if (curve->parts[part] != PART_COVARIATE) {
      own[0] = AXIS_SHOCK;
      own[1] = AXIS_DAY;
      own[2] = curve->parts[part] == PART_RECTANGULAR ? AXIS_DAY : AXIS_PLAIN;
    }
  }
  if (curve->kind == CURVE_BEMMAOR) {
    axes[space->k - 1] = AXIS_POWER;
  } else if (curve->kind == CURVE_RICHARDS) {
    axes[space->k - 1] = AXIS_SHOCK;
  }
}

/* With one of a season's alphas held, the other has what is left of the disc. */
static void share_disc(diffusion_space *space, size_t j) {
  for (size_t own = j; own < j + 2; own++) {
    const size_t other = 2 * j + 1 - own;
    if (space->lower[own] < space->upper[own] && space->lower[other] == space->upper[other]) {
      space->upper[own] = sqrt(fmax(1 - space->lower[other] * space->lower[other], 0));
      space->lower[own] = -space->upper[own];
    }
  }
}

void diffusion_space_init(diffusion_space *space, const diffusion_curve *curve, const double *lower,
                          const double *upper) {
  *space = (diffusion_space){
      .curve = curve, .k = diffusion_term_count(curve), .coef_lower = lower, .coef_upper = upper};
  choose_axes(space);
  const double span = curve->time[curve->n - 1];
  const double fastest = FASTEST_RATE * (double)curve->n / (span - curve->time[0]);
  for (size_t j = 0; j < space->k; j++) {
    const axis_kind axis = space->axes[j];
    const double from = to_axis(axis, axis == AXIS_LOG ? fmax(lower[j], SMALLEST_P) : lower[j]);
    const double to = to_axis(axis, upper[j]);
    space->lower[j] = fmin(from, to);
    space->upper[j] = fmax(from, to);
    if (axis == AXIS_SLOPE) {
      space->lower[j] = log(SMALLEST_P);
      space->upper[j] = log(STEEPEST_SLOPE * fastest);
    } else if (axis == AXIS_RATE) {
      space->lower[j] = SLOWEST_RATE / span;
      space->upper[j] = fastest;
    } else if (axis == AXIS_PHASE) {
      space->lower[j] = -INFINITY;
      space->upper[j] = INFINITY;
    }
  }
  for (size_t j = 1; curve->forward && j < space->k; j++) {
    if (space->axes[j] == AXIS_PERIOD) {
      share_disc(space, j + 1);
    }
  }
}

static double power_of(const diffusion_space *space, const double *coef) {
  return space->curve->kind == CURVE_BEMMAOR ? coef[space->k - 1] : 1;
}

void diffusion_to_space(const diffusion_space *space, const double *coef, double *x) {
  double inside[DIFFUSION_MAX_TERMS] = {0};
  for (size_t j = 0; j < space->k; j++) {
    inside[j] = lsq_clamp(coef[j], space->coef_lower[j], space->coef_upper[j]);
    x[j] = to_axis(space->axes[j], inside[j]);
    if (space->axes[j] == AXIS_PHASE) {
      x[j - 1] = hypot(inside[j - 1], inside[j]);
      x[j] = atan2(inside[j], inside[j - 1]);
    }
  }
  for (size_t j = 1; j < 2 * diffusion_pair_count(space->curve); j += 2) {
    const double p = fmax(inside[j], SMALLEST_P), q = inside[j + 1];
    if (space->axes[j] == AXIS_SLOPE) {
      x[j + 1] = fmax(p + q, space->lower[j + 1]);
      x[j] = log(x[j + 1]) - power_of(space, inside) * log(x[j + 1] / p);
    } else if (p + q <= 0 && space->coef_upper[j + 1] > -p) {
      /* Move whichever of the two can move, until p + q is a tenth of the other. */
      x[j + 1] = fmin(-0.9 * p, space->coef_upper[j + 1]);
    } else if (p + q <= 0) {
      x[j] = log(-1.1 * q);
    }
  }
}

bool diffusion_from_space(const diffusion_space *space, const double *x, double *coef) {
  for (size_t j = 1; j < space->k; j++) {
    coef[j] =
        lsq_clamp(from_axis(space->axes[j], x[j]), space->coef_lower[j], space->coef_upper[j]);
    if (space->axes[j] == AXIS_PHASE) {
      coef[j - 1] = x[j - 1] * cos(x[j]);
      coef[j] = x[j - 1] * sin(x[j]);
    }
  }
  for (size_t j = 1; j < 2 * diffusion_pair_count(space->curve); j += 2) {
    if (space->axes[j] == AXIS_SLOPE) {
      const double rate = x[j + 1], log_share = (x[j] - log(rate)) / power_of(space, coef);
      coef[j] = rate * exp(log_share);
      coef[j + 1] = -rate * expm1(log_share);
      if (coef[j] < SMALLEST_P / 2 || log_share > LARGEST_LOG_SHARE) {
        return false;
      }
    }
  }
  return true;
}

/* to <- keep * to + add * from */
static void combine(double *to, double keep, const double *from, double add, size_t n) {
  for (size_t i = 0; i < n; i++) {
    to[i] = keep * to[i] + add * from[i];
  }
}

void diffusion_chain_rule(const diffusion_space *space, const double *x, const double *coef,
                          double *shape) {
  const size_t n = space->curve->n, last = space->k - 1;
  for (size_t j = 1; j < 2 * diffusion_pair_count(space->curve); j += 2) {
    double *by_log_p = shape + j * n, *by_rate = by_log_p + n;
    if (space->axes[j] == AXIS_LOG) {
      combine(by_log_p, 1, by_rate, coef[j], n);
    } else if (space->curve->kind == CURVE_BEMMAOR) {
      /* log p = log(rate) - (log(rate) - x[j]) / A */
      const double power = coef[last], rate = x[j + 1];
      combine(shape + last * n, 1, by_log_p, (log(rate) - x[j]) / (power * power), n);
      combine(by_rate, 1, by_log_p, (1 - 1 / power) / rate, n);
      combine(by_log_p, 1 / power, by_log_p, 0, n);
    }
  }
  for (size_t j = 1 + 2 * diffusion_pair_count(space->curve); j <= last; j++) {
    const axis_kind axis = space->axes[j];
    double *column = shape + j * n;
    if (axis == AXIS_LOG || axis == AXIS_SHOCK) {
      combine(column, exp(x[j]), column, 0, n);
    } else if (axis == AXIS_POWER) {
      combine(column, -coef[j] * (1 + coef[j]), column, 0, n);
    } else if (axis == AXIS_PHASE) {
      const double cosine = cos(x[j]), sine = sin(x[j]);
      for (double *first = column - n; first < column; first++) {
        const double by_phase = x[j - 1] * (cosine * first[n] - sine * first[0]);
        first[0] = cosine * first[0] + sine * first[n];
        first[n] = by_phase;
      }
    }
  }
}
