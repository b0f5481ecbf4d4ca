/* The likelihood can have several maxima where two parts of the model can do the same work. A
 * baseline with terms of its own can follow a wave in place of the spread, or only its start or its
 * end. Shocks that persist can stand for the lagged counts. */
#include "count_start.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "lsq.h"
#include "tolerances.h"

/* The baseline's share of the mean count, and the persistence, at the first starts. The later ones
 * are like the first, but give a peak to a part of the mean that has terms of its own. */
static const struct {
  double baseline_share, persistence;
} plain_starts[] = {{0.2, 0}, {0.6, 0.8}, {0.02, 0}};

enum { PLAIN_STARTS = sizeof plain_starts / sizeof *plain_starts };

double count_column_mean(const count_problem *p, int j) {
  double sum = 0;
  for (int row = p->from; row < p->to; row++) {
    const double value = design_value(p->d, j, row);
    const bool offset = j < p->d->regressors && p->role[j] == ROLE_BASELINE && p->offset != NULL;
    sum += offset ? value * exp(p->offset[row]) : value;
  }
  return sum / (p->to - p->from);
}

/* Lists the `columns` that multiply a part of the mean, and returns their number. */
static int terms_of_part(const count_problem *p, mean_part part, int columns[MOST_SEARCHED_TERMS]) {
  int terms = 0;
  for (int j = 0; j < p->d->regressors && terms < MOST_SEARCHED_TERMS; j++) {
    if (mean_roles[p->role[j]].action == MULTIPLIES && mean_roles[p->role[j]].part == part) {
      columns[terms++] = j;
    }
  }
  return terms;
}

/* How many starts give a part of the mean a peak. */
static int peaks_of_part(const count_problem *p, mean_part part) {
  int columns[MOST_SEARCHED_TERMS];
  const int terms = p->to - p->from <= MOST_SEARCHED_ROWS ? terms_of_part(p, part, columns) : 0;
  return terms > 1 ? SEARCHED_PEAKS : 2 * terms;
}

int count_starts(const count_problem *p) {
  const int peaks = peaks_of_part(p, PART_BASELINE) + peaks_of_part(p, PART_WITHIN);
  if (peaks > 0) {
    return PLAIN_STARTS + peaks;
  }
  return p->gap != NULL && p->to - p->from <= MOST_SEARCHED_ROWS ? 2 : 1;
}

/* The role of a coefficient or of a region's effect. Dates and the noise have that of a control. */
static int role_of(const fitter *f, size_t i) {
  if (i >= f->shared) {
    return f->p->effect_role[(i - f->shared) % (f->q > 0 ? f->q : 1)];
  }
  return i >= f->dates && !fitter_is_noise(f, i) ? f->p->role[i - f->dates] : ROLE_OVERALL;
}

/* The baseline gets its share of the mean count, and the other additive terms share the rest. */
static void share_level(fitter *f, double level, double baseline_share) {
  const count_problem *p = f->p;
  int terms = 0;
  double baseline = 0;
  for (int j = 0; j < p->d->regressors; j++) {
    terms += p->role[j] == ROLE_WITHIN || p->role[j] == ROLE_BETWEEN;
    if (p->role[j] == ROLE_BASELINE) {
      baseline = level * baseline_share / count_column_mean(p, j);
    }
  }
  for (size_t i = 0; i < f->size; i++) {
    const int role = role_of(f, i);
    const bool spreads = role == ROLE_WITHIN || role == ROLE_BETWEEN;
    const double mean = spreads ? count_column_mean(p, (int)(i - f->dates)) : 0;
    const double value =
        mean > 0 ? level * (1 - baseline_share) / (terms * mean) : role == ROLE_DECAY;
    if (f->w->state[i] <= HELD) {
      f->w->x[i] = role == ROLE_BASELINE ? baseline : value;
    }
  }
}

/* A baseline stays just above 0, so that no mean is 0. */
static void set_bounds(fitter *f) {
  count_work *w = f->w;
  const double most_persistence =
      lsq_clamp(1 - (double)LEAST_SHOCKS / (f->p->to - f->p->from), 0.5, MOST_PERSISTENCE);
  for (size_t i = 0; i < f->size; i++) {
    const int role = role_of(f, i);
    const bool coefficient = i >= f->dates && i < f->shared && !fitter_is_noise(f, i);
    w->lower[i] = mean_roles[role].action == ADDS ? 0 : -INFINITY;
    w->upper[i] = INFINITY;
    if (role == ROLE_BASELINE || fitter_is_logged(f, i)) {
      w->lower[i] = LEAST_SHARE * w->x[i];
    } else if (role == ROLE_DECAY || !coefficient) {
      w->upper[i] = fitter_is_noise(f, i) ? most_persistence : LARGEST_EFFECT;
      w->lower[i] = -w->upper[i];
    }
    if (coefficient && !isnan(f->settings->given[i - f->dates])) {
      w->state[i] = GIVEN;
      w->x[i] = f->settings->given[i - f->dates];
    }
  }
  w->lower[f->shared - 1] = log(LEAST_THETA);
  w->upper[f->shared - 1] = log(MOST_THETA);
}

/* Fills the means of some columns, and the upper triangle of their covariance. */
static void column_moments(const count_problem *p, const int *columns, int n, double *mean,
                           double *covariance) {
  for (int j = 0; j < n; j++) {
    mean[j] = count_column_mean(p, columns[j]);
    for (int i = 0; i <= j; i++) {
      double sum = 0;
      for (int row = p->from; row < p->to; row++) {
        sum += (design_value(p->d, columns[i], row) - mean[i]) *
               (design_value(p->d, columns[j], row) - mean[j]);
      }
      covariance[j * n + i] = sum / (p->to - p->from);
    }
  }
}

/* Makes a part of the mean peak around the row at some `place` from 0 to 1 among the rows, and
 * keeps its size there. The log multiplier is the regression of that row's indicator on the part's
 * terms, scaled to a standard deviation of START_TILT. One term alone is tilted down or up. */
static void give_peak(fitter *f, mean_part part, double place) {
  const count_problem *p = f->p;
  count_work *w = f->w;
  int all[MOST_SEARCHED_TERMS], columns[MOST_SEARCHED_TERMS] = {0}, n = 0, info = 0;
  const int terms = terms_of_part(p, part, all), one = 1;
  for (int j = 0; j < terms; j++) {
    columns[n] = all[j];
    n += w->state[f->dates + all[j]] <= HELD;
  }
  double mean[MOST_SEARCHED_TERMS], away[MOST_SEARCHED_TERMS], slope[MOST_SEARCHED_TERMS];
  double covariance[MOST_SEARCHED_TERMS * MOST_SEARCHED_TERMS];
  column_moments(p, columns, n, mean, covariance);
  const int row = p->from + (int)(place * (p->to - p->from - 1));
  for (int j = 0; j < n; j++) {
    slope[j] = away[j] = terms == 1 ? (2 * place - 1) * sqrt(covariance[0])
                                    : design_value(p->d, columns[j], row) - mean[j];
  }
  if (n > 0) {
    F77_CALL(dposv)("U", &n, &one, covariance, &n, slope, &n, &info FCONE);
  }
  const double distance = sqrt(lsq_dot(slope, away, (size_t)n));
  if (info != 0 || !(distance > 0)) {
    return;
  }
  double at_peak = 0;
  for (int j = 0; j < n; j++) {
    w->x[f->dates + columns[j]] = START_TILT * slope[j] / distance;
    at_peak += w->x[f->dates + columns[j]] * (mean[j] + away[j]);
  }
  for (size_t i = f->dates; i < f->size; i++) {
    const role_entry *role = mean_roles + role_of(f, i);
    if (role->action == ADDS && role->part == part && w->state[i] <= HELD) {
      w->x[i] = fmax(w->x[i] * exp(-at_peak), w->lower[i]);
    }
  }
}

void count_start(fitter *f, double level, int attempt) {
  count_work *w = f->w;
  const int plain = attempt < PLAIN_STARTS ? attempt : 0;
  for (size_t i = 0; attempt == 0 && i < f->size; i++) {
    w->state[i] = FREE;
  }
  share_level(f, level, plain_starts[plain].baseline_share);
  if (attempt == 0) {
    set_bounds(f);
  } else if (attempt >= PLAIN_STARTS) {
    const int of_baseline = peaks_of_part(f->p, PART_BASELINE), peak = attempt - PLAIN_STARTS;
    const mean_part part = peak < of_baseline ? PART_BASELINE : PART_WITHIN;
    const int place = peak < of_baseline ? peak : peak - of_baseline;
    give_peak(f, part, place / (peaks_of_part(f->p, part) - 1.0));
  }
  if (f->p->gap != NULL) {
    w->x[f->shared - 2] = fmin(plain_starts[plain].persistence, w->upper[f->shared - 2]);
    w->x[f->shared - 1] = log(STARTING_THETA);
  }
  memcpy(w->precision, f->settings->precision, f->q * sizeof(double));
}

bool count_lower_bounds(fitter *f) {
  count_work *w = f->w;
  bool reached = false;
  for (size_t i = f->dates; i < f->shared; i++) {
    int columns[MOST_SEARCHED_TERMS];
    if (fitter_is_logged(f, i) &&
        terms_of_part(f->p, mean_roles[role_of(f, i)].part, columns) > 0) {
      reached = reached || (w->state[i] <= HELD && fitter_is_blocked(w, i, -1));
      w->lower[i] *= MULTIPLIED_BOUND;
    }
  }
  return reached;
}

void count_mirror_start(fitter *f, double level) {
  const count_problem *p = f->p;
  count_work *w = f->w;
  double *phi = w->x + f->shared - 2, *tau = phi + 1, spread = 0;
  for (int j = 0; j < p->d->regressors; j++) {
    const bool spreads = p->role[j] == ROLE_WITHIN || p->role[j] == ROLE_BETWEEN;
    spread += spreads ? w->x[j] * count_column_mean(p, j) / level : 0;
  }
  const double share = lsq_clamp(spread, MIRROR_MARGIN, 1 - MIRROR_MARGIN);
  const double mirrored = lsq_clamp(*phi, MIRROR_MARGIN, 1 - MIRROR_MARGIN);
  for (size_t i = 0; i < f->size; i++) {
    const int role = role_of(f, i);
    if (mean_roles[role].action == ADDS && w->state[i] <= HELD) {
      w->x[i] *= role == ROLE_BASELINE ? (1 - mirrored) / (1 - share) : mirrored / share;
      w->x[i] = fmax(w->x[i], w->lower[i]);
    }
  }
  /* The shocks keep the variance of what is new in each. */
  *tau = lsq_clamp(*tau + log((1 - share * share) / (1 - *phi * *phi)), w->lower[f->shared - 1],
                   w->upper[f->shared - 1]);
  *phi = fmin(share, w->upper[f->shared - 2]);
}
