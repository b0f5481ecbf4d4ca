#include "forecast_regression.h"

#include <R_ext/Lapack.h>
#include <string.h>

#include "tolerances.h"

static inline void add_row(const double *terms, size_t count, double change, double weight,
                           double *products) {
  double *last_column = products + count * (count + 1);
  for (size_t j = 0; j < count; j++) {
    const double weighted = weight * terms[j];
    for (size_t i = 0; i <= j; i++) {
      products[j * (count + 1) + i] += weighted * terms[i];
    }
    last_column[j] += weighted * change;
  }
}

/* The cross-products so far, and the total weights behind them. */
typedef struct {
  cross_products sums;
  double common_weight, own_weight;
} running_products;

/* Adds the changes over the `horizon` periods after `time`. */
static void add_time(const forecast_plan *plan, const forecast_states *states, size_t time,
                     size_t horizon, running_products *running) {
  const region_state *from = states->region + time * plan->regions;
  const region_state *to = from + horizon * plan->regions;
  double known = FORECAST_TINY, common_change = 0;
  for (size_t g = 0; g < plan->regions; g++) {
    const double weight = to[g].weight > 0 ? from[g].weight : 0;
    known += weight;
    common_change += weight * (to[g].root - from[g].root) / from[g].scale;
  }
  common_change /= known;
  /* A change as large as a pandemic's first wave must not decide the coefficients alone. */
  const double excess = squared(common_change / plan->constants.large_change) / (double)horizon;
  const double date_weight = known * states->common[time].weight / sqrt(1 + excess);
  add_row(states->common[time].terms, COMMON_TERMS, common_change, date_weight,
          running->sums.common);
  running->common_weight += date_weight;
  for (size_t g = 0; g < plan->regions; g++) {
    if (to[g].weight > 0) {
      const double per_scale = 1 / from[g].scale;
      const double weight = from[g].weight * sqrt(from[g].root * per_scale);
      const double departure = (to[g].root - from[g].root) * per_scale - common_change;
      add_row(from[g].terms, OWN_TERMS, departure, weight, running->sums.own);
      running->own_weight += weight;
    }
  }
}

/* The coefficients from a panel's `products` plus `worth` times the `prior`, or zeros if they have
 * no solution. The normal equations are safe, as the ridge is a share of their diagonal. */
static void solve_ridge(const double *products, const double *prior, double worth, int count,
                        double ridge, double *coefficients) {
  double system[COMMON_TERMS * COMMON_TERMS];
  for (int j = 0; j < count; j++) {
    for (int i = 0; i <= j; i++) {
      system[j * count + i] = products[j * (count + 1) + i] + worth * prior[j * (count + 1) + i];
    }
    system[j * count + j] = system[j * count + j] * (1 + ridge) + FORECAST_TINY;
    coefficients[j] = products[count * (count + 1) + j] + worth * prior[count * (count + 1) + j];
  }
  const int one = 1;
  int status = 0;
  F77_CALL(dpotf2)("U", &count, system, &count, &status FCONE);
  if (status == 0) {
    F77_CALL(dpotrs)("U", &count, &one, system, &count, coefficients, &count, &status FCONE);
  } else {
    memset(coefficients, 0, (size_t)count * sizeof *coefficients);
  }
}

/* One step's regression from the origin at `time`, into a row of its projection. */
static void predict_regression(const forecast_plan *plan, const forecast_states *states,
                               size_t time, const cross_products *sums, const cross_products *prior,
                               double *row) {
  const forecast_constants *c = &plan->constants;
  double common[COMMON_TERMS], own[OWN_TERMS];
  solve_ridge(sums->common, prior->common, c->prior_years * plan->year, COMMON_TERMS, c->ridge,
              common);
  solve_ridge(sums->own, prior->own, c->own_prior_years * plan->year, OWN_TERMS, c->ridge, own);
  const double common_change = lsq_dot(common, states->common[time].terms, COMMON_TERMS);
  for (size_t g = 0; g < plan->regions; g++) {
    const region_state *s = states->region + time * plan->regions + g;
    const double change = common_change + lsq_dot(own, s->terms, OWN_TERMS);
    row[g * plan->rows] = from_root(s->root + change * s->scale);
  }
}

static void predict_season(const forecast_plan *plan, const forecast_states *states, size_t time,
                           size_t horizon, double *row) {
  for (size_t g = 0; g < plan->regions; g++) {
    const region_state *s = states->region + time * plan->regions + g;
    const double gap = (s->terms[OWN_GAP] + states->common[time].terms[COMMON_GAP]) * s->scale;
    const double change = (earlier_root(plan, states, g, time, horizon) - s->root) * s->seasonal;
    if (s->seasonal > 0 && !isnan(change)) {
      row[g * plan->rows] = from_root(s->root + change - gap / 2);
    }
  }
}

static void store_means(const running_products *running, double *products) {
  memcpy(products, &running->sums, sizeof running->sums);
  for (size_t i = 0; i < PRODUCTS_SIZE; i++) {
    const bool common = i < sizeof running->sums.common / sizeof(double);
    products[i] /= larger(common ? running->common_weight : running->own_weight, FORECAST_TINY);
  }
}

void project_regression(const forecast_plan *plan, const forecast_series *series, size_t horizons,
                        const double *priors, double *products, double *regression,
                        double *season) {
  const forecast_states states = describe_counts(plan, series);
  for (size_t horizon = 1; horizon <= horizons; horizon++) {
    plan->poll();
    set_horizon(plan, horizon, &states);
    cross_products prior;
    memcpy(&prior, priors + (horizon - 1) * PRODUCTS_SIZE, sizeof prior);
    running_products running = {0};
    size_t next = states.start + 2 + horizon; /* a row needs two changes before it */
    for (size_t origin = 0; origin < plan->origins; origin++) {
      const size_t time = (size_t)plan->end[origin] - 1;
      for (; next <= time; next++) {
        add_time(plan, &states, next - horizon, horizon, &running);
      }
      if (horizon <= (size_t)plan->steps[origin] && states.common[time].weight > 0) {
        const size_t row = plan->first_row[origin] + horizon - 1;
        predict_regression(plan, &states, time, &running.sums, &prior, regression + row);
        predict_season(plan, &states, time, horizon, season + row);
      }
    }
    store_means(&running, products + (horizon - 1) * PRODUCTS_SIZE);
  }
}
