/* Fisher scoring with bounds. Each iteration solves for theta at the present means, regresses the
 * residuals on the derivatives of the mean with weights 1 / variance, and takes as much of that
 * step as raises the likelihood. Coefficients that the step would push below 0 are held there and
 * left out of the regression: an active set. */
#include "negbin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_sf_psi.h>

#include "tolerances.h"
#include "triangle.h"

typedef struct {
  const negbin_problem *p;
  double *b, *trial, *step; /* coefficients */
  double *lower;            /* their bounds; NaN for an aliased term, which stays 0 */
  double *mu;
  double theta;
  gsl_root_fsolver *solver;
} state;

static int is_additive(int role) {
  return role <= ROLE_WITHIN;
}

/* The mean of one row and, unless `gradient` is NULL, its derivatives. */
static double row_mean(const negbin_problem *p, const double *b, int row, double *gradient) {
  double sums[ROLE_OVERALL + 1] = {0};
  for (int j = 0; j < p->d->regressors; j++) {
    sums[p->role[j]] += b[j] * design_value(p->d, j, row);
  }
  const double overall = exp(sums[ROLE_OVERALL]);
  const double own = overall * exp(sums[ROLE_OF_WITHIN]);
  const double mu =
      overall * (sums[ROLE_INTERCEPT] + sums[ROLE_ADDITIVE]) + own * sums[ROLE_WITHIN];
  const double factors[] = {overall, overall, own, own * sums[ROLE_WITHIN], mu};
  for (int j = 0; gradient != NULL && j < p->d->regressors; j++) {
    gradient[j] = factors[p->role[j]] * design_value(p->d, j, row);
  }
  return mu;
}

static double response(const negbin_problem *p, int row) {
  return design_value(p->d, p->d->m - 1, row);
}

/* The part of the log-likelihood that depends on the coefficients. Stores the means. */
static double kernel(state *z, const double *b) {
  double sum = 0;
  for (int row = z->p->from; row < z->p->to; row++) {
    const double mu = row_mean(z->p, b, row, NULL);
    z->mu[row - z->p->from] = mu;
    const double y = response(z->p, row);
    sum -= z->theta * log1p(mu / z->theta) + (y > 0 ? y * log1p(z->theta / mu) : 0);
  }
  return sum;
}

static double theta_score(double log_theta, void *context) {
  const state *z = context;
  const double theta = exp(log_theta);
  const double at_zero = gsl_sf_psi(theta);
  double sum = 0;
  for (int row = z->p->from; row < z->p->to; row++) {
    const double mu = z->mu[row - z->p->from];
    const double y = response(z->p, row);
    sum += gsl_sf_psi(y + theta) - at_zero - log1p(mu / theta) + (mu - y) / (theta + mu);
  }
  return sum * theta;
}

static void update_theta(state *z) {
  gsl_function score = {theta_score, z};
  if (gsl_root_fsolver_set(z->solver, &score, log(LEAST_THETA), log(MOST_THETA)) != GSL_SUCCESS) {
    z->theta = theta_score(log(LEAST_THETA), z) > 0 ? MOST_THETA : LEAST_THETA;
    return;
  }
  for (int i = 0; i < THETA_ITERATIONS && gsl_root_fsolver_iterate(z->solver) == GSL_SUCCESS; i++) {
    if (gsl_root_fsolver_x_upper(z->solver) - gsl_root_fsolver_x_lower(z->solver) <
        THETA_TOLERANCE) {
      break;
    }
  }
  z->theta = exp(gsl_root_fsolver_root(z->solver));
}

/* Fisher scoring is a weighted regression of y - mu on the derivatives of mu. */
static void linearise(const state *z) {
  const negbin_problem *p = z->p;
  const int m = p->d->m;
  memset(p->s->r, 0, triangle_size(m));
  for (int row = p->from; row < p->to; row++) {
    const double mu = row_mean(p, z->b, row, p->block);
    const double weight = 1 / sqrt(mu + mu * mu / z->theta);
    p->block[m - 1] = response(p, row) - mu;
    for (int j = 0; j < m; j++) {
      p->block[j] *= weight;
    }
    triangle_add_rows(p->s->r, m, p->block, 1);
  }
  sample_of_region(p->d, p->s, p->to - p->from);
}

static double score_of(const negbin_problem *p, int j) {
  double sum = 0;
  for (size_t i = 0, m = (size_t)p->d->m; i <= (size_t)j; i++) {
    sum += p->s->r[i * m + j] * p->s->r[i * m + m - 1];
  }
  return sum;
}

/* The scoring step, holding each coefficient that it would push through the bound it is on.
 * Returns the gain that the step promises. */
static double find_step(state *z) {
  const negbin_problem *p = z->p;
  for (int j = 0; j < p->d->regressors; j++) {
    p->use[j] = !isnan(z->lower[j]) && (z->b[j] > z->lower[j] || score_of(p, j) > 0);
  }
  for (;;) {
    int blocked = 0;
    double gain = 0;
    regression_fit(p->d, p->s, p->use, p->fit);
    memset(z->step, 0, (size_t)p->d->regressors * sizeof(double));
    for (int k = 0; k < p->fit->rank; k++) {
      const int j = p->fit->columns[k];
      z->step[j] = p->fit->coefficients[k];
      gain += z->step[j] * score_of(p, j);
      if (z->b[j] <= z->lower[j] && z->step[j] < 0) {
        p->use[j] = 0;
        blocked = 1;
      }
    }
    if (!blocked) {
      return gain;
    }
  }
}

/* Takes as much of the step, cut off at the bounds, as raises the likelihood by a fair share of
 * the promised gain. Returns whether it moved. */
static int take_step(state *z, double gain) {
  const int count = z->p->d->regressors;
  const double before = kernel(z, z->b);
  for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const double length = ldexp(1, -halvings);
    int cut = 0;
    for (int j = 0; j < count; j++) {
      z->trial[j] = z->b[j] + length * z->step[j];
      if (z->trial[j] < z->lower[j]) {
        z->trial[j] = z->lower[j];
        cut = 1;
      }
    }
    if (kernel(z, z->trial) > before + (cut ? 0 : SUFFICIENT_GAIN * length * gain)) {
      memcpy(z->b, z->trial, (size_t)count * sizeof(double));
      return 1;
    }
  }
  (void)kernel(z, z->b);
  return 0;
}

static double column_mean(const negbin_problem *p, int j) {
  double sum = 0;
  for (int row = p->from; row < p->to; row++) {
    sum += design_value(p->d, j, row);
  }
  return sum / (p->to - p->from);
}

/* The intercepts start with a fifth of the mean count, and the other additive terms share the
 * rest. An intercept stays just above 0, so that no mean is 0. */
static void start(state *z, double level) {
  const negbin_problem *p = z->p;
  int shares = 0;
  for (int j = 0; j < p->d->regressors; j++) {
    shares += is_additive(p->role[j]) && p->role[j] != ROLE_INTERCEPT;
  }
  for (int j = 0; j < p->d->regressors; j++) {
    const double mean = column_mean(p, j);
    z->lower[j] = is_additive(p->role[j]) ? 0 : -INFINITY;
    z->b[j] = is_additive(p->role[j]) && mean > 0 ? 0.8 * level / (fmax(shares, 1) * mean) : 0;
    if (p->role[j] == ROLE_INTERCEPT) {
      z->lower[j] = LEAST_INTERCEPT * level;
      z->b[j] = 0.2 * level;
    }
  }
  linearise(z);
  regression_fit(p->d, p->s, NULL, p->fit);
  for (int j = 0, k = 0; j < p->d->regressors; j++) {
    if (k < p->fit->rank && p->fit->columns[k] == j) {
      k++;
    } else {
      z->lower[j] = NAN;
      z->b[j] = 0;
    }
  }
}

static int maximise(state *z) {
  double gain = INFINITY;
  (void)kernel(z, z->b);
  for (int i = 0; i < SCORING_ITERATIONS; i++) {
    update_theta(z);
    linearise(z);
    gain = find_step(z);
    if (gain < GAIN_TOLERANCE || !take_step(z, gain)) {
      break;
    }
  }
  return gain < CONVERGED_GAIN ? NEGBIN_CONVERGED : NEGBIN_STALLED;
}

static void store(state *z, double *coefficients, double *covariance) {
  const negbin_problem *p = z->p;
  const size_t count = (size_t)p->d->regressors;
  for (size_t j = 0; j < count; j++) {
    p->use[j] = !isnan(z->lower[j]);
    coefficients[j] = p->use[j] ? z->b[j] : NAN;
  }
  linearise(z);
  regression_fit(p->d, p->s, p->use, p->fit);
  regression_covariance(p->d, p->fit, covariance);
}

int negbin_fit(const negbin_problem *problem, double *coefficients, double *covariance,
               double *theta) {
  const size_t count = (size_t)problem->d->regressors;
  for (size_t j = 0; j < count * count; j++) {
    covariance[j] = NAN;
    coefficients[j / count] = NAN;
  }
  *theta = NAN;
  const double level = column_mean(problem, problem->d->m - 1);
  if (!(level > 0)) {
    return NEGBIN_NO_CASES;
  }
  double *memory = calloc(4 * count + (size_t)(problem->to - problem->from), sizeof(double));
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  int status = NEGBIN_NO_MEMORY;
  if (memory != NULL && solver != NULL) {
    state z = {
        problem, memory, memory + count, memory + 2 * count, memory + 3 * count, memory + 4 * count,
        1,       solver};
    start(&z, level);
    status = maximise(&z);
    store(&z, coefficients, covariance);
    *theta = z.theta;
  }
  free(memory);
  gsl_root_fsolver_free(solver);
  return status;
}
