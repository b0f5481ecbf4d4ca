#include "forecast_join.h"

#include <string.h>

#include "tolerances.h"

/* The square root of each projection's outcome plus one, or NaN where it is not scored. */
static double *scored_outcomes(const forecast_plan *plan, const double *counts) {
  double *outcomes = plan_doubles(plan, plan->rows * plan->regions);
  for (size_t g = 0; g < plan->regions; g++) {
    const double *own = counts + g * plan->times;
    for (size_t origin = 0; origin < plan->origins; origin++) {
      const size_t seen = is_ready(plan, own, origin) ? steps_seen(plan, origin, plan->times) : 0;
      for (size_t step = 0; step < (size_t)plan->steps[origin]; step++) {
        outcomes[g * plan->rows + plan->first_row[origin] + step] =
            step < seen ? sqrt(own[(size_t)plan->end[origin] + step] + 1) : NAN;
      }
    }
  }
  return outcomes;
}

/* For each row, the faded sum of the `values` of the rows that judge it. */
static void sum_known(const forecast_plan *plan, const double *values, double *sums) {
  for (size_t origin = 0; origin < plan->origins; origin++) {
    const size_t steps = (size_t)plan->steps[origin];
    double *own = sums + plan->first_row[origin], fading = 1;
    memset(own, 0, steps * sizeof *own);
    for (size_t earlier = origin; earlier-- > 0;) {
      const size_t seen = steps_seen(plan, earlier, (size_t)plan->end[origin]);
      fading *= plan->constants.error_memory;
      for (size_t step = 0; step < seen && (step < steps || step < plan->scored_steps); step++) {
        own[step < plan->scored_steps ? 0 : step] +=
            fading * values[plan->first_row[earlier] + step];
      }
    }
    for (size_t step = 1; step < steps; step++) {
      own[step] += own[step - 1];
    }
  }
}

/* For each row, how many origins' errors stand behind it, from whether each row was `scored`. */
static double *origins_known(const forecast_plan *plan, const double *scored) {
  double *origins = plan_doubles(plan, plan->rows);
  sum_known(plan, scored, origins);
  for (size_t origin = 0; origin < plan->origins; origin++) {
    for (size_t step = 0; step < (size_t)plan->steps[origin]; step++) {
      origins[plan->first_row[origin] + step] /=
          larger((double)step + 1, (double)plan->scored_steps);
    }
  }
  return origins;
}

/* Turns a row's `weights` of the members from their known losses into their shares. */
static void weigh_row(const forecast_plan *plan, size_t count, const double *prior,
                      const bool *present, double origins, double *weights) {
  const forecast_constants *c = &plan->constants;
  const double power = c->member_power * origins / (origins + c->prior_origins);
  double least = INFINITY, total = 0;
  for (size_t m = 0; m < count; m++) {
    least = smaller(least, weights[m * plan->rows] + FORECAST_TINY);
  }
  for (size_t m = 0; m < count; m++) {
    double *weight = weights + m * plan->rows;
    *weight = present[m * plan->rows] * prior[m] * pow(least / (*weight + FORECAST_TINY), power);
    total += *weight;
  }
  for (size_t m = 0; m < count; m++) {
    weights[m * plan->rows] /= total;
  }
}

void join_members(const forecast_plan *plan, const double *counts, size_t count,
                  const double *const *members, const double *prior, const joined_members *out) {
  const size_t rows = plan->rows, cells = rows * plan->regions;
  const double *outcomes = scored_outcomes(plan, counts);
  double *roots = plan_doubles(plan, count * cells), *losses = plan_doubles(plan, count * rows);
  double *scored = plan_doubles(plan, rows);
  bool *present = plan->scratch(count * rows, sizeof *present);
  for (size_t m = 0; m < count; m++) {
    for (size_t cell = 0, row = 0; cell < cells; cell++, row = row + 1 < rows ? row + 1 : 0) {
      const bool given = !isnan(members[m][cell]);
      const double root = given ? to_root(members[m][cell]) : roots[cell];
      roots[m * cells + cell] = root;
      present[m * rows + row] |= given;
      if (!isnan(outcomes[cell])) {
        losses[m * rows + row] += fabs(outcomes[cell] - squared(root));
        scored[row] = 1;
      }
    }
    sum_known(plan, losses + m * rows, out->weights + m * rows);
  }
  const double *origins = origins_known(plan, scored);
  for (size_t row = 0; row < rows; row++) {
    weigh_row(plan, count, prior, present + row, origins[row], out->weights + row);
  }
  for (size_t cell = 0, row = 0; cell < cells; cell++, row = row + 1 < rows ? row + 1 : 0) {
    double mean = 0, variance = 0;
    for (size_t m = 0; m < count; m++) {
      mean += out->weights[m * rows + row] * roots[m * cells + cell];
    }
    for (size_t m = 0; m < count; m++) {
      variance += out->weights[m * rows + row] * squared(roots[m * cells + cell] - mean);
    }
    out->median[cell] = from_root(mean);
    /* A relative change in a count is four times that in its root. */
    out->spread[cell] = variance * squared(4 / mean);
  }
}

void add_member(const forecast_plan *plan, const double *counts, const double *member, double prior,
                double *median, double *weights) {
  const forecast_constants *c = &plan->constants;
  const size_t rows = plan->rows, cells = rows * plan->regions;
  const double *outcomes = scored_outcomes(plan, counts);
  double *products = plan_doubles(plan, rows), *squares = plan_doubles(plan, rows);
  double *scored = plan_doubles(plan, rows), *known_squares = plan_doubles(plan, rows);
  for (size_t cell = 0, row = 0; cell < cells; cell++, row = row + 1 < rows ? row + 1 : 0) {
    const double base = sqrt(median[cell] + 1), difference = sqrt(member[cell] + 1) - base;
    if (!isnan(outcomes[cell] + difference)) {
      products[row] += difference * (outcomes[cell] - base);
      squares[row] += squared(difference);
      scored[row] = 1;
    }
  }
  sum_known(plan, products, weights);
  sum_known(plan, squares, known_squares);
  const double *origins = origins_known(plan, scored);
  for (size_t row = 0; row < rows; row++) {
    const double slope = weights[row] / (known_squares[row] + FORECAST_TINY);
    /* A small slope is as likely to be chance as to be real, and earns nothing. */
    const double earned = lsq_clamp((slope - c->least_gain) / (1 - c->least_gain), 0, 1);
    weights[row] = prior + (earned - prior) * origins[row] / (origins[row] + c->prior_origins);
  }
  for (size_t cell = 0, row = 0; cell < cells; cell++, row = row + 1 < rows ? row + 1 : 0) {
    const double weight = weights[row];
    if (weight > 0 && !isnan(member[cell])) {
      median[cell] =
          from_root((1 - weight) * to_root(median[cell]) + weight * to_root(member[cell]));
    }
  }
}
