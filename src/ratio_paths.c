#include "ratio_paths.h"

#include <R_ext/Arith.h>
#include <math.h>

#include "series.h"

/* Fewer cases than this give no ratio. */
#define FEWEST_OUTCOMES 1e-6

static double ratio_of(double deaths, double outcomes, int naive) {
  const int defined = outcomes >= FEWEST_OUTCOMES && deaths >= 0 && (naive || deaths <= outcomes);
  return defined ? deaths / outcomes : NA_REAL;
}

/* The running totals of the outcomes of `n` counts of `cases`. */
static void outcome_totals(const ratio_problem *p, const double *cases, size_t n, double *totals) {
  series_delay(cases, n, p->weights, p->lags, p->poll, totals);
  series_accumulate(totals, n);
}

static void blank_if_mostly_undefined(const ratio_problem *p, size_t step, double *ahead) {
  size_t undefined = 0;
  for (size_t path = 0; path < p->paths; path++) {
    undefined += isnan(ahead[path * p->steps + step]) != 0;
  }
  for (size_t path = 0; 2 * undefined > p->paths && path < p->paths; path++) {
    ahead[path * p->steps + step] = NA_REAL;
  }
}

void ratio_paths(const ratio_problem *p, const ratio_work *work, double *past, double *ahead) {
  const size_t steps = p->steps, window = p->window;
  series_totals(p->deaths, p->past + steps, work->known_deaths);
  outcome_totals(p, p->cases, p->past + steps, work->known_outcomes);
  for (size_t t = 0; t < p->past; t++) {
    past[t] = ratio_of(series_window(work->known_deaths, t, window),
                       series_window(work->known_outcomes, t, window), p->naive);
  }
  for (size_t path = 0; path < p->paths; path++) {
    p->poll();
    series_totals(p->path_deaths + path * steps, steps, work->path_deaths);
    outcome_totals(p, p->path_cases + path * steps, steps, work->path_outcomes);
    /* The sums are linear, so the part that is already known is added to each path's own. */
    for (size_t step = 0; step < steps; step++) {
      const double deaths = series_window(work->known_deaths, p->past + step, window) +
                            series_window(work->path_deaths, step, window);
      const double outcomes = series_window(work->known_outcomes, p->past + step, window) +
                              series_window(work->path_outcomes, step, window);
      ahead[path * steps + step] = ratio_of(deaths, outcomes, p->naive);
    }
  }
  for (size_t step = 0; step < steps; step++) {
    blank_if_mostly_undefined(p, step, ahead);
  }
}
