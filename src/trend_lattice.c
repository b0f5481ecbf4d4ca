#include "trend_lattice.h"

#include <math.h>

#include "lsq.h"

/* The lattice starts from this variance of the noise and this standard deviation of a day's change
 * in the slope, and rises by this step in their logarithms. */
#define LEAST_NOISE 4e-5
#define LEAST_SLOPE_SD 8e-5
#define LATTICE_STEP 0.47
/* Where the posterior is flat, the search stops after so many steps of the filter, though not
 * before so many nodes. Noise below this share of Poisson noise is not told apart. */
#define LATTICE_STEPS 250000
#define LEAST_NODES 250
#define UNSEEN_NOISE 0.02

static int kind_of(int node) {
  return node % SHOCKS / 2;
}

static int noise_of(int node) {
  return node / SHOCKS % NOISES;
}

static int slope_sd_of(int node) {
  return node / (SHOCKS * NOISES) % SLOPE_SDS;
}

/* The logarithm of what turns the standard deviation of a daily slope's changes into a period's. */
static double period_scale(const trend_lattice *lattice) {
  return lattice->constants->period_power * log(lattice->period);
}

static double log_slope_sd(const trend_lattice *lattice, int node) {
  return log(LEAST_SLOPE_SD) + LATTICE_STEP * slope_sd_of(node) + period_scale(lattice);
}

trend_parameters lattice_parameters(const trend_lattice *lattice, int node) {
  const trend_constants *k = lattice->constants;
  const double noise = LEAST_NOISE * exp(LATTICE_STEP * noise_of(node));
  const double least_departure =
      lattice_half(node) ? k->least_departure * exp(lattice->common_log_sd) : 0;
  const double slope_variance =
      exp(2 * log_slope_sd(lattice, node)) + least_departure * least_departure;
  const double first_slope_variance = k->first_slope_variance * lattice->period;
  const double shock = k->shock_share[kind_of(node)] * noise, white = noise - shock;
  const double phi = pow(k->shock_persistence[kind_of(node)], sqrt(lattice->period));
  const double long_run =
      (white + shock * (1 + phi) / (1 - phi)) * (lattice->period > 1 ? k->hidden_noise : 1);
  return (trend_parameters){
      .first_slope_variance = lattice_half(node)
                                  ? fmin(first_slope_variance, k->departed_periods * slope_variance)
                                  : first_slope_variance,
      .slope_variance = slope_variance,
      .shock = shock,
      .persistence = phi,
      .white = white,
      .step = lattice_feeds_back(node) ? k->noise_feedback * lattice->feedback * long_run : 0};
}

/* The standard deviation of the slope's changes has a lognormal prior. For a region's own trend its
 * median is the ordinary one, or the common trend's if that is larger. For a departure from the
 * common trend it is a share of that. */
static double log_prior(const trend_lattice *lattice, int node) {
  const trend_constants *k = lattice->constants;
  const double own = fmax(log(k->slope_sd) + period_scale(lattice), lattice->common_log_sd);
  const double centre = own + lattice_half(node) * log(k->departure_share);
  return -pow((log_slope_sd(lattice, node) - centre) / k->slope_sd_spread, 2) / 2 +
         k->shock_log_prior[kind_of(node)];
}

static int step_of_noise(double noise) {
  return (int)lsq_clamp(log(noise / LEAST_NOISE) / LATTICE_STEP, 0, NOISES - 1);
}

void lattice_start(trend_lattice *lattice, double noise, double size) {
  lattice->least_noise = step_of_noise(UNSEEN_NOISE / size);
  const int noise_step = step_of_noise(fmax(noise, UNSEEN_NOISE / size));
  const double ordinary = log(lattice->constants->slope_sd / LEAST_SLOPE_SD) / LATTICE_STEP;
  const int slope_sd_step = (int)lsq_clamp(ordinary, 0, SLOPE_SDS - 1);
  lattice->best[0] = (slope_sd_step * NOISES + noise_step) * SHOCKS;
  lattice->best[1] = lattice->best[0] + OWN_NODES;
  lattice->visited = 0;
  for (int node = 0; node < TREND_NODES; node++) {
    lattice->posterior[node] = NAN;
  }
}

static void visit(trend_lattice *lattice, int node) {
  if (!isnan(lattice->posterior[node])) {
    return;
  }
  const int half = lattice_half(node);
  const trend_parameters parameters = lattice_parameters(lattice, node);
  const double value =
      trend_filter(&parameters, lattice->data + half, NULL) + log_prior(lattice, node);
  lattice->posterior[node] = isnan(value) ? -INFINITY : value;
  lattice->order[lattice->visited++] = node;
  if (lattice->posterior[node] > lattice->posterior[lattice->best[half]]) {
    lattice->best[half] = node;
  }
}

static void visit_around(trend_lattice *lattice, int node) {
  const int first_kind = node - node % SHOCKS;
  for (int kind = 0; kind < SHOCKS; kind++) {
    visit(lattice, first_kind + kind);
  }
  for (int step = -1; step <= 1; step += 2) {
    if (noise_of(node) + step >= lattice->least_noise && noise_of(node) + step < NOISES) {
      visit(lattice, node + step * SHOCKS);
    }
    if (slope_sd_of(node) + step >= 0 && slope_sd_of(node) + step < SLOPE_SDS) {
      visit(lattice, node + step * SHOCKS * NOISES);
    }
  }
}

static int best_node(const trend_lattice *lattice) {
  const int *best = lattice->best;
  return best[lattice->posterior[best[1]] > lattice->posterior[best[0]]];
}

int lattice_search(trend_lattice *lattice, double depth) {
  while (lattice->visited > 0) {
    lattice->posterior[lattice->order[--lattice->visited]] = NAN;
  }
  for (int half = 0; half < (isnan(lattice->common_log_sd) ? 1 : 2); half++) {
    visit(lattice, lattice->best[half]);
    for (int from = -1; from != lattice->best[half];) {
      from = lattice->best[half];
      visit_around(lattice, from);
    }
  }
  const double most =
      lattice->visited + fmax(LATTICE_STEPS / (double)lattice->data->n, LEAST_NODES);
  for (int i = 0; i < lattice->visited && lattice->visited < most; i++) {
    const int node = lattice->order[i];
    if (lattice->posterior[node] > lattice->posterior[best_node(lattice)] - depth) {
      visit_around(lattice, node);
    }
  }
  return best_node(lattice);
}

void lattice_sample(const trend_lattice *lattice, int best, int count, int *nodes) {
  double total = 0, reached = 0;
  for (int i = 0; i < lattice->visited; i++) {
    total += exp(lattice->posterior[lattice->order[i]] - lattice->posterior[best]);
  }
  int picked = 0;
  for (int i = 0; i < TREND_NODES; i++) {
    /* Those without feedback come first, so that each sort gets its exact share. */
    const int node = 2 * i % TREND_NODES + (2 * i >= TREND_NODES);
    if (!isnan(lattice->posterior[node])) {
      reached += exp(lattice->posterior[node] - lattice->posterior[best]) / total;
    }
    while (picked < count && reached * count > picked + 0.5) {
      nodes[picked++] = node;
    }
  }
  while (picked < count) {
    nodes[picked++] = best;
  }
}
