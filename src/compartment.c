#include "compartment.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

#include "tolerances.h"

/* A longer first step can overflow before the solver learns that it is too long. */
#define FIRST_STEP_TIMES_RATE 5

static gsl_odeiv2_driver *new_driver(const gsl_odeiv2_system *system, double first_step,
                                     double absolute) {
  gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(system, gsl_odeiv2_step_rk8pd,
                                                            first_step, absolute, ODE_TOLERANCE);
  if (driver != NULL) {
    gsl_odeiv2_driver_set_nmax(driver, ODE_MAX_STEPS);
  }
  return driver;
}

static int sir_slopes(double t, const double *y, double *slope, void *data) {
  (void)t;
  const double *rates = data;
  const double infected = rates[0] * y[0] * y[1], removed = rates[1] * y[1];
  const double waned = rates[2] * y[2];
  slope[0] = waned - infected;
  slope[1] = infected - removed;
  slope[2] = removed - waned;
  slope[3] = infected;
  return GSL_SUCCESS;
}

ode_status sir_advance(const double *rates, double *state, double duration) {
  double own[3] = {rates[0], rates[1], rates[2]}, t = 0;
  const gsl_odeiv2_system system = {sir_slopes, NULL, SIR_STATES, own};
  const double fastest = fmax(rates[0], fmax(rates[1], rates[2]));
  const double first_step = fmin(1, FIRST_STEP_TIMES_RATE / fastest);
  gsl_odeiv2_driver *driver = new_driver(&system, first_step, ODE_NO_ABSOLUTE_TOLERANCE);
  if (driver == NULL) {
    return ODE_NO_MEMORY;
  }
  const int status = gsl_odeiv2_driver_apply(driver, &t, duration, state);
  gsl_odeiv2_driver_free(driver);
  return status == GSL_SUCCESS && isfinite(state[1]) ? ODE_SOLVED : ODE_FAILED;
}

bool sir_is_accurate(const double *state) {
  return state[1] * ODE_TOLERANCE >= ODE_NO_ABSOLUTE_TOLERANCE;
}

/* With X the integral of I, the SIRD system is one equation:
 *   X' = I = I0 + S0 (1 - exp(-contact X)) - removal X,   R = R0 + gamma X,   D = D0 + delta X,
 * where contact = beta / N and removal = gamma + delta. The state is X and its derivatives by
 * log I0, log S0, log contact and log removal, so the slopes are I and its derivatives. */
enum { SIRD_STATES = 5 };

typedef struct {
  double infected, susceptible, contact, removal;
} sird_rates;

static int sird_slopes(double t, const double *y, double *slope, void *data) {
  (void)t;
  const sird_rates *r = data;
  const double exposure = r->contact * y[0];
  const double new_cases =
      r->susceptible * (exposure < EXPM1_BELOW ? -expm1(-exposure) : 1 - exp(-exposure));
  const double left = r->susceptible - new_cases, growth = r->contact * left - r->removal;
  slope[0] = r->infected + new_cases - r->removal * y[0];
  slope[1] = growth * y[1] + r->infected;
  slope[2] = growth * y[2] + new_cases;
  slope[3] = growth * y[3] + left * exposure;
  slope[4] = growth * y[4] - r->removal * y[0];
  return GSL_SUCCESS;
}

/* From derivatives by the logs of the four rates to derivatives by the coefficients. `natural` has
 * their values, and then the derivative of each rate's logarithm by its coefficient. */
static void by_coefficients(const sird_rates *r, const double *natural, const double *by_rates,
                            double *out) {
  const double *share = natural + SIRD_TERMS;
  const double by_removal = by_rates[3] / r->removal, by_susceptible = by_rates[1] / r->susceptible;
  out[0] = by_rates[2] * share[0];
  out[1] = by_removal * natural[1] * share[1];
  out[2] = by_removal * natural[2] * share[2];
  out[3] = by_susceptible * natural[3] - by_rates[2];
  out[4] = by_rates[0] - by_susceptible * natural[4];
}

/* Writes I, R and D at one state, n apart, and their rows of the Jacobian. */
static void record_day(const sird_model *model, sird_rates *rates, const double *natural,
                       const double *state, double *value, double *jacobian) {
  const size_t n = model->n;
  double slope[SIRD_STATES], of_infected[SIRD_TERMS], of_integral[SIRD_TERMS];
  sird_slopes(0, state, slope, rates);
  by_coefficients(rates, natural, slope + 1, of_infected);
  by_coefficients(rates, natural, state + 1, of_integral);
  value[0] = slope[0];
  value[n] = model->recovered + natural[1] * state[0];
  value[2 * n] = model->dead + natural[2] * state[0];
  for (size_t j = 0; j < SIRD_TERMS; j++) {
    double *column = jacobian + 3 * n * j;
    column[0] = of_infected[j];
    for (size_t c = 1; c <= 2; c++) {
      column[c * n] =
          natural[c] * (of_integral[j] + (j == c ? natural[SIRD_TERMS + c] * state[0] : 0));
    }
  }
}

ode_status sird_evaluate(const sird_model *model, const double *coef, double *value,
                         double *jacobian) {
  double natural[2 * SIRD_TERMS];
  for (size_t j = 0; j < SIRD_TERMS; j++) {
    const bool logit = j < 3 && !model->logged[j];
    natural[j] = logit ? 1 / (1 + exp(-coef[j])) : exp(coef[j]);
    natural[SIRD_TERMS + j] = logit ? 1 - natural[j] : 1;
  }
  sird_rates rates = {natural[4], natural[3] - natural[4] - model->recovered - model->dead,
                      natural[0] / natural[3], natural[1] + natural[2]};
  if (!(rates.susceptible > 0 && rates.infected > 0 && isfinite(rates.susceptible))) {
    return ODE_FAILED;
  }
  const gsl_odeiv2_system system = {sird_slopes, NULL, SIRD_STATES, &rates};
  gsl_odeiv2_driver *driver = new_driver(&system, 1, ODE_TOLERANCE * rates.infected);
  if (driver == NULL) {
    return ODE_NO_MEMORY;
  }
  double state[SIRD_STATES] = {0}, t = 0;
  int status = GSL_SUCCESS;
  for (size_t i = 0; i < model->n && status == GSL_SUCCESS; i++) {
    status = gsl_odeiv2_driver_apply(driver, &t, model->days[i], state);
    record_day(model, &rates, natural, state, value + i, jacobian + i);
  }
  gsl_odeiv2_driver_free(driver);
  return status == GSL_SUCCESS ? ODE_SOLVED : ODE_FAILED;
}
