#include "trend.h"

#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"
#include "trend_lattice.h"
#include "trend_reports.h"

/* The laws over which a result is averaged, the rounds that each seek the best law, and the vectors
 * of a fit. */
enum { SAMPLED_LAWS = 12, SEARCHED_ROUNDS = 4, VECTORS = 13 };

typedef struct {
  const trend_problem *p;
  trend_reports reports;
  double noise;  /* the relative variance of the counts around the trend, beyond Poisson noise */
  double *trend; /* the expected count of a period, without its shock and its weekday */
  double *shock; /* a logarithm */
  double *z, *departure,
      *variance; /* the working values, the same less the common trend, and their variance */
  double *poisson_step;
  double *work; /* 4 n values */
  trend_state *states;
  trend_lattice *lattice;
} smoother;

size_t trend_work_size(size_t n) {
  return VECTORS * n + (n * sizeof(trend_state) + sizeof(trend_lattice)) / sizeof(double) + 1;
}

static smoother new_smoother(const trend_problem *p, double *work, trend_result *out) {
  const size_t n = p->n;
  smoother s = {
      .p = p,
      .reports = {
          .n = n, .daily = p->period == 1, .weekday = out->weekday, .missed = out->set_aside}};
  double **vectors[] = {
      &s.reports.y, &s.reports.exposure, &s.reports.doubt, &s.trend,        &s.shock,
      &s.z,         &s.departure,        &s.variance,      &s.poisson_step, &s.work};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
    *vectors[i] = work + i * n;
  }
  s.states = (trend_state *)(work + VECTORS * n);
  s.lattice = (trend_lattice *)(s.states + n);
  s.lattice->period = p->period;
  /* Infections that are 1% higher for one generation leave the level 1% higher. */
  s.lattice->feedback = fmin(pow(p->period / p->generation, 2), MOST_FEEDBACK);
  s.lattice->common_bending = p->common ? p->common->log_bending : NAN;
  s.lattice->data[0] = (trend_data){n, s.z, s.variance, s.poisson_step};
  s.lattice->data[1] = (trend_data){n, s.departure, s.variance, s.poisson_step};
  for (size_t t = 0; t < n; t++) {
    s.reports.y[t] = p->y[t];
    s.reports.exposure[t] = p->exposure[t];
    s.reports.weekday[t] = 1;
    s.shock[t] = s.reports.missed[t] = 0;
  }
  return s;
}

static void weigh_outliers(smoother *s) {
  for (size_t t = 0; t < s->p->n; t++) {
    const double known = s->p->doubt[t];
    s->reports.doubt[t] =
        known + reports_outlier_variance(&s->reports, t, s->trend[t], s->noise + known);
  }
}

/* Sets the working values around the present trend. */
static void linearise(smoother *s) {
  trend_reports *r = &s->reports;
  const trend_result *common = s->p->common;
  weigh_outliers(s);
  if (r->daily) {
    reports_find_weekdays(r, s->trend, s->noise, common ? common->weekday : NULL, s->work);
    weigh_outliers(s);
  }
  for (size_t t = 0; t < r->n; t++) {
    const double mean = s->trend[t] * exp(s->shock[t]) * r->exposure[t] * r->weekday[t];
    s->z[t] = log(s->trend[t]) + s->shock[t] + r->y[t] / mean - 1;
    s->departure[t] = s->z[t] - (common ? common->level[t] : 0);
    s->variance[t] = isnan(r->y[t]) ? INFINITY : 1 / mean + r->doubt[t];
    s->poisson_step[t] = POISSON_FEEDBACK * s->lattice->feedback / (1 + s->trend[t]);
  }
}

/* Smooths under a node's law, and returns that law. */
static trend_law smooth_at(smoother *s, int node) {
  const trend_law law = lattice_law(s->lattice, node);
  (void)trend_filter(&law, s->lattice->data + lattice_half(node), s->states);
  return law;
}

static double smoothed_level(const smoother *s, int node, size_t t) {
  const bool departs = s->p->common && lattice_half(node);
  return s->states[t].mean[LEVEL] + (departs ? s->p->common->level[t] : 0);
}

/* Moves the trend towards a node's smoothed one, and returns whether it had settled. */
static bool update_trend(smoother *s, int node) {
  const trend_law law = smooth_at(s, node);
  s->noise = law.shock + law.white;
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
static void add_law(smoother *s, int node, double in_estimate, double in_posterior,
                    double *mean_growth, trend_result *out) {
  const trend_law law = smooth_at(s, node);
  const trend_result *common = lattice_half(node) ? s->p->common : NULL;
  out->log_bending += in_estimate * log(law.bending) / 2;
  for (size_t t = 0; t < s->p->n; t++) {
    double growth = 0, variance = 0;
    trend_sum_at(&s->p->growth, s->states, t, &growth, &variance);
    growth += common ? common->growth[t] : 0;
    variance += common ? common->growth_variance[t] : 0;
    out->level[t] += in_estimate * (smoothed_level(s, node, t) + law.shock / 2);
    out->growth[t] += in_estimate * growth;
    mean_growth[t] += in_posterior * growth;
    out->growth_variance[t] += in_posterior * (variance + growth * growth);
  }
}

/* A law with feedback takes part of a real change for chance. The counts hardly tell whether it
 * holds, so it weighs less in the estimate, and in full in the estimate's mean squared error. */
static double estimate_weight(int node) {
  return lattice_feeds_back(node) ? FEEDBACK_WEIGHT : 1;
}

static void average_laws(smoother *s, trend_result *out) {
  int nodes[SAMPLED_LAWS];
  lattice_sample(s->lattice, lattice_search(s->lattice, LATTICE_DEPTH), SAMPLED_LAWS, nodes);
  double *mean_growth = s->work, total = 0;
  for (int i = 0; i < SAMPLED_LAWS; i++) {
    total += estimate_weight(nodes[i]);
  }
  out->log_bending = 0;
  for (size_t t = 0; t < s->p->n; t++) {
    out->level[t] = out->growth[t] = out->growth_variance[t] = mean_growth[t] = 0;
  }
  for (int i = 0, first = 0; i < SAMPLED_LAWS; i++) {
    if (i + 1 == SAMPLED_LAWS || nodes[i + 1] != nodes[i]) {
      const double times = i + 1 - first;
      add_law(s, nodes[i], times * estimate_weight(nodes[i]) / total, times / SAMPLED_LAWS,
              mean_growth, out);
      first = i + 1;
    }
  }
  for (size_t t = 0; t < s->p->n; t++) {
    const double estimate = out->growth[t];
    const double squared_error =
        out->growth_variance[t] + estimate * (estimate - 2 * mean_growth[t]);
    out->growth_variance[t] = fmax(squared_error, 0);
  }
}

/* Marks the counts that lost half their weight, at their own dates even if they were moved. */
static void mark_outliers(const smoother *s, double *set_aside) {
  bool outlier = false;
  for (size_t t = 0; t < s->p->n; t++) {
    const double added = s->reports.doubt[t] - s->p->doubt[t];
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

void trend_fit(const trend_problem *p, double *work, trend_result *out) {
  smoother s = new_smoother(p, work, out);
  reports_close_gaps(&s.reports, s.work);
  s.noise = reports_first_trend(&s.reports, s.trend, s.work);
  lattice_start(s.lattice, s.noise, typical_size(&s.reports));
  bool settled = false;
  linearise(&s);
  for (int round = 0, node = 0; round < TREND_ROUNDS && !settled; round++) {
    /* The law settles long before the trend does where there are no cases. */
    node = round < SEARCHED_ROUNDS || round % SEARCHED_ROUNDS == 0 ? lattice_search(s.lattice, 0)
                                                                   : node;
    settled = update_trend(&s, node);
    linearise(&s);
  }
  average_laws(&s, out);
  mark_outliers(&s, out->set_aside);
}
