#include "simulation.h"

#include <Rmath.h>
#include <math.h>

/* The daily chances that an active case dies, and otherwise that it recovers. */
#define DEATH_CHANCE 0.002
#define RECOVERY_CHANCE 0.07

/* The range of a region's first cases, per head. */
#define FEWEST_SEEDS 0.0002
#define MOST_SEEDS 0.0006

/* The routine tests per head on the first day and on the last. */
#define FIRST_TESTING 0.001
#define LAST_TESTING 0.01

/* No population is larger. */
#define LARGEST_MEAN 2e9

/* The first generation grows at the model's own rate, or it would echo at every lag. */
static double seeded_mean(const simulation_model *model, double seeds, size_t t, size_t region) {
  const double growth = Rf_fmax2(model->within[region * model->days], 1);
  return seeds * R_pow(growth, (double)(t + 1) / (double)model->lag);
}

/* The cases that follow in a region from those of day `from`, which are `everywhere` in all. */
static double passed_on(const simulation_model *model, const double *cases,
                        const double *susceptible, double everywhere, size_t from, size_t region) {
  const size_t cell = region * model->days + from;
  double by_pairs = 0;
  for (size_t source = 0; model->pairs != NULL && source < model->regions; source++) {
    by_pairs += cases[source * model->days + from] * model->pairs[region * model->regions + source];
  }
  const double imported = model->between * (everywhere - cases[cell]) + by_pairs;
  return susceptible[cell] * (model->within[cell] * cases[cell] + imported);
}

static void draw_cases(const simulation_model *model, const simulation_work *work, size_t t,
                       double *cases) {
  const size_t days = model->days;
  double everywhere = 0;
  for (size_t region = 0; t >= model->lag && region < model->regions; region++) {
    everywhere += cases[region * days + t - model->lag];
  }
  for (size_t region = 0; region < model->regions; region++) {
    const size_t cell = region * days + t;
    double mean = model->baseline[cell];
    if (t < model->lag) {
      mean = seeded_mean(model, work->seeds[region], t, region);
    } else {
      mean += passed_on(model, cases, work->susceptible, everywhere, t - model->lag, region);
    }
    const double drawn = Rf_rpois(Rf_fmin2(Rf_fmax2(mean, 0), LARGEST_MEAN));
    cases[cell] = Rf_fmin2(drawn, model->population[region] - work->infected[region]);
  }
}

/* Draws the deaths and recoveries of day `t`, and brings the regions' states up to its end. */
static void draw_outcomes(const simulation_model *model, const simulation_work *work, size_t t,
                          const simulated_counts *counts) {
  for (size_t region = 0; region < model->regions; region++) {
    counts->deaths[region * model->days + t] = Rf_rbinom(work->active[region], DEATH_CHANCE);
  }
  for (size_t region = 0; region < model->regions; region++) {
    const size_t cell = region * model->days + t;
    const double people = model->population[region], deaths = counts->deaths[cell];
    counts->recovered[cell] = Rf_rbinom(work->active[region] - deaths, RECOVERY_CHANCE);
    work->active[region] += counts->cases[cell] - deaths - counts->recovered[cell];
    work->infected[region] += counts->cases[cell];
    work->dead[region] += deaths;
    work->susceptible[cell] =
        (people - work->infected[region]) / Rf_fmax2(people - work->dead[region], 1);
  }
}

/* Each case is one test and prompts about one more, on top of routine testing that rises evenly. */
static void draw_tests(const simulation_model *model, const simulated_counts *counts) {
  const double rise = (LAST_TESTING - FIRST_TESTING) / Rf_fmax2((double)model->days - 1, 1);
  for (size_t region = 0; region < model->regions; region++) {
    model->poll();
    for (size_t t = 0; t < model->days; t++) {
      const size_t cell = region * model->days + t;
      const double per_head = t + 1 < model->days ? FIRST_TESTING + (double)t * rise : LAST_TESTING;
      const double routine = per_head * model->population[region];
      counts->tests[cell] = counts->cases[cell] + Rf_rpois(routine + counts->cases[cell]);
    }
  }
}

int simulate_counts(const simulation_model *model, const simulation_work *work,
                    const simulated_counts *counts) {
  for (size_t region = 0; region < model->regions; region++) {
    work->seeds[region] = Rf_runif(FEWEST_SEEDS, MOST_SEEDS) * model->population[region];
  }
  for (size_t t = 0; t < model->days; t++) {
    model->poll();
    draw_cases(model, work, t, counts->cases);
    draw_outcomes(model, work, t, counts);
  }
  draw_tests(model, counts);
  int defined = 1;
  for (size_t region = 0; region < model->regions; region++) {
    defined = defined && !isnan(work->infected[region]);
  }
  return defined;
}
