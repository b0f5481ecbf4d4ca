#include "trend.h"

#include <math.h>

#include "lsq.h"
#include "trend_lattice.h"
#include "trend_reports.h"

/* The nodes over which a result is averaged, and the rounds that each seek the best node. */
enum { SAMPLED_NODES = 12, SEARCHED_ROUNDS = 4 };
/* Nodes this far below the best log posterior have no weight to speak of. */
#define LATTICE_DEPTH 3.5
/* The log trend moves by at most the first in a round, and has settled within the second. */
#define LONGEST_TREND_STEP 1.5
#define TREND_TOLERANCE 0.02
#define TREND_ROUNDS 11
/* Below this the counts are linearised as if it were their mean. */
#define LEAST_TREND 1e-3

struct trend_smoother {
  const trend_problem *p;
  trend_reports reports;
  double noise;  /* the relative variance of the counts around the trend, beyond Poisson noise */
  double *trend; /* the expected count of a period, without its shock and its weekday */
  double *shock; /* a logarithm */
  double *z, *variance; /* the working values and their variance */
  double *departure;    /* the working values less the common trend */
  double *poisson_step;
  double *mean_growth; /* over the posterior */
  trend_state *states;
  trend_lattice *lattice;
};

trend_smoother *trend_new_smoother(size_t n, void *(*scratch)(size_t count, size_t size)) {
  trend_smoother *s = scratch(1, sizeof *s);
  trend_reports *r = &s->reports;
  double **vectors[] = {&r->y,
                        &r->exposure,
                        &r->extra_variance,
                        &r->covered,
                        &r->squared_errors,
                        &r->weight,
                        &r->excess,
                        &r->others_weight,
                        &r->others_excess,
                        &r->factor,
                        &s->trend,
                        &s->shock,
                        &s->z,
                        &s->variance,
                        &s->departure,
                        &s->poisson_step,
                        &s->mean_growth};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
    *vectors[i] = scratch(n, sizeof(double));
  }
  s->states = scratch(n, sizeof *s->states);
  s->lattice = scratch(1, sizeof *s->lattice);
  return s;
}

static void start_smoother(trend_smoother *s, const trend_problem *p, trend_result *out) {
  const size_t n = p->n;
  s->p = p;
  s->reports.constants = s->lattice->constants = p->constants;
  s->reports.n = n;
  s->reports.daily = p->period == 1;
  s->reports.weekday = out->weekday;
  s->reports.missed = out->set_aside;
  s->lattice->period = p->period;
  /* Infections that are 1% higher for one generation leave the level 1% higher. */
  s->lattice->feedback = fmin(pow(p->period / p->generation, 2), p->constants->most_feedback);
  s->lattice->common_log_sd = p->common ? p->common->log_slope_sd : NAN;
  s->lattice->data[0] = (trend_data){n, s->z, s->variance, s->poisson_step};
  s->lattice->data[1] = (trend_data){n, s->departure, s->variance, s->poisson_step};
  for (size_t t = 0; t < n; t++) {
    s->reports.y[t] = p->y[t];
    s->reports.exposure[t] = p->exposure[t];
    s->reports.weekday[t] = 1;
    s->shock[t] = s->reports.missed[t] = 0;
  }
}

static void weigh_outliers(trend_smoother *s) {
  for (size_t t = 0; t < s->p->n; t++) {
    const double known = s->p->prior_variance[t];
    s->reports.extra_variance[t] =
        known + reports_outlier_variance(&s->reports, t, s->trend[t], s->noise + known);
  }
}

/* Sets the working values around the present trend. */
static void linearise(trend_smoother *s) {
  trend_reports *r = &s->reports;
  const trend_result *common = s->p->common;
  weigh_outliers(s);
  if (r->daily) {
    reports_find_weekdays(r, s->trend, s->noise, common ? common->weekday : NULL);
    weigh_outliers(s);
  }
  for (size_t t = 0; t < r->n; t++) {
    const double mean = s->trend[t] * exp(s->shock[t]) * r->exposure[t] * r->weekday[t];
    s->z[t] = log(s->trend[t]) + s->shock[t] + r->y[t] / mean - 1;
    s->departure[t] = s->z[t] - (common ? common->level[t] : 0);
    s->variance[t] = isnan(r->y[t]) ? INFINITY : 1 / mean + r->extra_variance[t];
    s->poisson_step[t] =
        s->p->constants->poisson_feedback * s->lattice->feedback / (1 + s->trend[t]);
  }
}

/* Smooths under a node's variance parameters, and returns them. */
static trend_parameters smooth_at(trend_smoother *s, int node) {
  const trend_parameters parameters = lattice_parameters(s->lattice, node);
  (void)trend_filter(&parameters, s->lattice->data + lattice_half(node), s->states);
  return parameters;
}

static double smoothed_level(const trend_smoother *s, int node, size_t t) {
  const bool departs = s->p->common && lattice_half(node);
  return s->states[t].mean[LEVEL] + (departs ? s->p->common->level[t] : 0);
}

/* Moves the trend towards a node's smoothed one, and returns whether it had settled. */
static bool update_trend(trend_smoother *s, int node) {
  const trend_parameters parameters = smooth_at(s, node);
  s->noise = parameters.shock + parameters.white;
  bool settled = true;
  for (size_t t = 0; t < s->p->n; t++) {
    const double wanted = smoothed_level(s, node, t) - log(s->trend[t]);
    const double change = lsq_clamp(wanted, -LONGEST_TREND_STEP, LONGEST_TREND_STEP);
    s->trend[t] = fmax(s->trend[t] * exp(change), LEAST_TREND);
    s->shock[t] = lsq_clamp(s->states[t].mean[SHOCK], -LONGEST_TREND_STEP, LONGEST_TREND_STEP);
    const bool small_change = fabs(change) < TREND_TOLERANCE * sqrt(1 + 1 / s->trend[t]);
    settled = settled && (small_change || isnan(s->reports.y[t]));
  }
  return settled;
}

/* Adds a node's results to the estimates in `out` with the weight `in_estimate`. With
 * `in_posterior` it adds its growth to `mean_growth`, and the square of that to the variance in
 * `out`. */
static void add_node(trend_smoother *s, int node, double in_estimate, double in_posterior,
                     trend_result *out) {
  const trend_parameters parameters = smooth_at(s, node);
  const trend_result *common = lattice_half(node) ? s->p->common : NULL;
  out->log_slope_sd += in_estimate * log(parameters.slope_variance) / 2;
  for (size_t t = 0; t < s->p->n; t++) {
    double growth = 0, variance = 0;
    trend_sum_at(&s->p->growth, s->states, t, &growth, &variance);
    growth += common ? common->growth[t] : 0;
    variance += common ? common->growth_variance[t] : 0;
    /* A lognormal shock raises the mean count by half of its variance, on the log scale. */
    out->level[t] += in_estimate * (smoothed_level(s, node, t) + parameters.shock / 2);
    out->growth[t] += in_estimate * growth;
    s->mean_growth[t] += in_posterior * growth;
    out->growth_variance[t] += in_posterior * (variance + growth * growth);
  }
}

/* A model with feedback takes part of a real change for chance. The counts hardly tell whether it
 * holds, so it weighs less in the estimate, and in full in the estimate's mean squared error. */
static double estimate_weight(const trend_smoother *s, int node) {
  return lattice_feeds_back(node) ? s->p->constants->feedback_weight : 1;
}

static void average_nodes(trend_smoother *s, trend_result *out) {
  int nodes[SAMPLED_NODES];
  lattice_sample(s->lattice, lattice_search(s->lattice, LATTICE_DEPTH), SAMPLED_NODES, nodes);
  double total = 0;
  for (int i = 0; i < SAMPLED_NODES; i++) {
    total += estimate_weight(s, nodes[i]);
  }
  out->log_slope_sd = 0;
  for (size_t t = 0; t < s->p->n; t++) {
    out->level[t] = out->growth[t] = out->growth_variance[t] = s->mean_growth[t] = 0;
  }
  for (int i = 0, first = 0; i < SAMPLED_NODES; i++) {
    if (i + 1 == SAMPLED_NODES || nodes[i + 1] != nodes[i]) {
      const double times = i + 1 - first;
      add_node(s, nodes[i], times * estimate_weight(s, nodes[i]) / total, times / SAMPLED_NODES,
               out);
      first = i + 1;
    }
  }
  for (size_t t = 0; t < s->p->n; t++) {
    const double estimate = out->growth[t];
    const double squared_error =
        out->growth_variance[t] + estimate * (estimate - 2 * s->mean_growth[t]);
    out->growth_variance[t] = fmax(squared_error, 0);
  }
}

/* Marks the counts that lost half their weight, at their own dates even if they were moved. */
static void mark_outliers(const trend_smoother *s, double *set_aside) {
  bool outlier = false;
  for (size_t t = 0; t < s->p->n; t++) {
    const double added = s->reports.extra_variance[t] - s->p->prior_variance[t];
    outlier = outlier || added > s->variance[t] - added + s->noise;
    if (!isnan(s->p->y[t]) && s->reports.missed[t] == 0) {
      set_aside[t] = outlier;
      outlier = false;
    }
  }
}

/* The size of the report that a case is in, on average. */
static double typical_size(const trend_reports *r) {
  double cases = 1, squares = 1;
  for (size_t t = 0; t < r->n; t++) {
    cases += isnan(r->y[t]) ? 0 : r->y[t];
    squares += isnan(r->y[t]) ? 0 : r->y[t] * r->y[t];
  }
  return squares / cases;
}

void trend_fit(const trend_problem *p, trend_smoother *s, trend_result *out) {
  start_smoother(s, p, out);
  reports_close_gaps(&s->reports);
  s->noise = reports_first_trend(&s->reports, s->trend);
  lattice_start(s->lattice, s->noise, typical_size(&s->reports));
  bool settled = false;
  linearise(s);
  for (int round = 0, node = 0; round < TREND_ROUNDS && !settled; round++) {
    /* The best node settles long before the trend does where there are no cases. */
    node = round < SEARCHED_ROUNDS || round % SEARCHED_ROUNDS == 0 ? lattice_search(s->lattice, 0)
                                                                   : node;
    settled = update_trend(s, node);
    linearise(s);
  }
  average_nodes(s, out);
  mark_outliers(s, out->set_aside);
}
