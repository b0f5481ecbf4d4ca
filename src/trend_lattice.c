#include "trend_lattice.h"

#include <math.h>

#include "lsq.h"
#include "tolerances.h"

/* The share of the noise that persists, its correlation from one day to the next, and a prior. */
static const struct {
  double share, persistence, log_prior;
} kinds[SHOCK_KINDS / 2] = {{0, 0, 2},   {0.5, 0.4, 0},    {1, 0.3, 0},     {0.35, 0.75, -0.5},
                            {1, 0.5, 0}, {0.7, 0.7, -0.5}, {1, 0.65, -0.5}, {1, 0.8, -2}};

static int kind_of(int node) {
  return node % SHOCK_KINDS / 2;
}

static int noise_of(int node) {
  return node / SHOCK_KINDS % NOISES;
}

static int bending_of(int node) {
  return node / (SHOCK_KINDS * NOISES) % BENDINGS;
}

/* The logarithm of what turns the standard deviation of a daily slope's changes into a period's. */
static double period_scale(const trend_lattice *lattice) {
  return BENDING_POWER * log(lattice->period);
}

static double log_bending(const trend_lattice *lattice, int node) {
  return log(LEAST_BENDING) + LATTICE_STEP * bending_of(node) + period_scale(lattice);
}

trend_law lattice_law(const trend_lattice *lattice, int node) {
  const double noise = LEAST_NOISE * exp(LATTICE_STEP * noise_of(node));
  const double least_departure =
      lattice_half(node) ? LEAST_DEPARTURE * exp(lattice->common_bending) : 0;
  const double bending = exp(2 * log_bending(lattice, node)) + least_departure * least_departure;
  const double first_slope = FIRST_SLOPE_VARIANCE * lattice->period;
  const double shock = kinds[kind_of(node)].share * noise, white = noise - shock;
  const double phi = pow(kinds[kind_of(node)].persistence, sqrt(lattice->period));
  const double long_run =
      (white + shock * (1 + phi) / (1 - phi)) * (lattice->period > 1 ? HIDDEN_NOISE : 1);
  return (trend_law){
      .first_slope =
          lattice_half(node) ? fmin(first_slope, DEPARTED_PERIODS * bending) : first_slope,
      .bending = bending,
      .shock = shock,
      .persistence = phi,
      .white = white,
      .step = lattice_feeds_back(node) ? NOISE_FEEDBACK * lattice->feedback * long_run : 0};
}

/* A region's own trend is expected to bend as much as an ordinary one, or as the common trend if
 * that bends more, and its departure from the common trend by a share of that. */
static double log_prior(const trend_lattice *lattice, int node) {
  const double own = fmax(log(ORDINARY_BENDING) + period_scale(lattice), lattice->common_bending);
  const double centre = own + lattice_half(node) * log(DEPARTURE_SHARE);
  return -pow((log_bending(lattice, node) - centre) / BENDING_SPREAD, 2) / 2 +
         kinds[kind_of(node)].log_prior;
}

static int step_of_noise(double noise) {
  return (int)lsq_clamp(log(noise / LEAST_NOISE) / LATTICE_STEP, 0, NOISES - 1);
}

void lattice_start(trend_lattice *lattice, double noise, double size) {
  lattice->least_noise = step_of_noise(UNSEEN_NOISE / size);
  const int noise_step = step_of_noise(fmax(noise, UNSEEN_NOISE / size));
  const int bending_step = (int)(log(ORDINARY_BENDING / LEAST_BENDING) / LATTICE_STEP);
  lattice->best[0] = (bending_step * NOISES + noise_step) * SHOCK_KINDS;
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
  const trend_law law = lattice_law(lattice, node);
  const double value = trend_filter(&law, lattice->data + half, NULL) + log_prior(lattice, node);
  lattice->posterior[node] = isnan(value) ? -INFINITY : value;
  lattice->order[lattice->visited++] = node;
  if (lattice->posterior[node] > lattice->posterior[lattice->best[half]]) {
    lattice->best[half] = node;
  }
}

static void visit_around(trend_lattice *lattice, int node) {
  const int first_kind = node - node % SHOCK_KINDS;
  for (int kind = 0; kind < SHOCK_KINDS; kind++) {
    visit(lattice, first_kind + kind);
  }
  for (int step = -1; step <= 1; step += 2) {
    if (noise_of(node) + step >= lattice->least_noise && noise_of(node) + step < NOISES) {
      visit(lattice, node + step * SHOCK_KINDS);
    }
    if (bending_of(node) + step >= 0 && bending_of(node) + step < BENDINGS) {
      visit(lattice, node + step * SHOCK_KINDS * NOISES);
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
  for (int half = 0; half < (isnan(lattice->common_bending) ? 1 : 2); half++) {
    visit(lattice, lattice->best[half]);
    for (int from = -1; from != lattice->best[half];) {
      from = lattice->best[half];
      visit_around(lattice, from);
    }
  }
  const double most = lattice->visited + fmax(LATTICE_STEPS / (double)lattice->data->n, LEAST_LAWS);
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
