#include "r_compartment.h"

#include <string.h>

#include "r_multistart.h"
#include "r_parallel.h"
#include "r_utils.h"
#include "sird_fit.h"
#include "tolerances.h"

typedef struct {
  const double *rates;
  double *states;
  ode_status status;
} sir_job;

static void advance_day(R_xlen_t day, int thread, void *context) {
  (void)thread;
  sir_job *job = context;
  double *next = job->states + (day + 1) * SIR_STATES;
  if (job->status == ODE_SOLVED) {
    memcpy(next, next - SIR_STATES, SIR_STATES * sizeof(double));
    job->status = sir_advance(job->rates, next, 1);
  }
}

SEXP r_sir(SEXP rates, SEXP initial, SEXP days) {
  const int count = r_integer(days, "days");
  const double *first = r_doubles(initial, SIR_STATES, "initial");
  if (count < 0 || count > 10000000) {
    r_abort("`days` is out of range.");
  }
  const char *names[] = {"shares", "accurate", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP states = r_new_matrix(result, "shares", REALSXP, SIR_STATES, count + 1);
  sir_job job = {r_doubles(rates, 3, "rates"), REAL(states), ODE_SOLVED};
  memcpy(job.states, first, SIR_STATES * sizeof(double));
  r_parallel_for(count, 100, 1, advance_day, &job);
  if (job.status != ODE_SOLVED) {
    r_abort("The SIR equations could not be solved with these rates.");
  }
  int *accurate = LOGICAL(r_new_vector(result, "accurate", LGLSXP, count + 1));
  for (R_xlen_t day = 0; day <= count; day++) {
    accurate[day] = sir_is_accurate(job.states + day * SIR_STATES);
  }
  UNPROTECT(1);
  return result;
}

static sird_model as_sird_model(SEXP problem) {
  SEXP days = r_element(problem, "days");
  const double *initial = r_doubles_at(problem, "initial", 2);
  sird_model model = {.n = (size_t)Rf_xlength(days), .recovered = initial[0], .dead = initial[1]};
  model.days = r_doubles(days, ANY_LENGTH, "days");
  SEXP logged = r_element(problem, "logged");
  for (int j = 0; !Rf_isNull(logged) && j < 3; j++) {
    model.logged[j] = r_integers(logged, 3, "logged")[j] != 0;
  }
  return model;
}

typedef struct {
  sird_model model;
  const double *coef;
  double *value, *jacobian;
  ode_status status;
} path_job;

static void solve_path(R_xlen_t item, int thread, void *context) {
  (void)item;
  (void)thread;
  path_job *job = context;
  job->status = sird_evaluate(&job->model, job->coef, job->value, job->jacobian);
}

SEXP r_sird_curve(SEXP problem, SEXP coefficients) {
  path_job job = {.model = as_sird_model(problem),
                  .coef = r_doubles(coefficients, SIRD_TERMS, "coefficients")};
  const R_xlen_t rows = 3 * (R_xlen_t)job.model.n;
  SEXP result = PROTECT(r_new_curve(rows, SIRD_TERMS, &job.value, &job.jacobian));
  r_parallel_for(1, 1, 1, solve_path, &job);
  if (job.status == ODE_NO_MEMORY) {
    r_abort("There is not enough memory to solve the SIRD equations.");
  }
  if (job.status == ODE_FAILED) {
    r_undefine_curve(result);
  }
  UNPROTECT(1);
  return result;
}

static lsq_status fit_compartments(const void *data, lsq_control control, double *coef, double *rss,
                                   int *bound) {
  const sird_problem *problem = data;
  const lsq_status status = sird_fit(problem, control, coef, rss);
  for (size_t j = 0; j < SIRD_TERMS; j++) {
    bound[j] = lsq_side(coef[j], problem->lower[j], problem->upper[j]);
  }
  return status;
}

SEXP r_sird_fit(SEXP problem, SEXP starts, SEXP control) {
  sird_problem job = {.model = as_sird_model(problem)};
  const size_t rows = 3 * job.model.n;
  if (rows < SIRD_TERMS + 2) {
    r_abort("There are fewer observations than coefficients.");
  }
  SEXP counts = r_element(problem, "counts");
  const char *series[] = {"cases", "recovered", "deaths"};
  for (size_t c = 0; !Rf_isNull(counts) && c < 3; c++) {
    job.counts[c] = r_count_series(r_element(counts, series[c]), job.model.n - (c > 0));
  }
  if (Rf_isNull(counts)) {
    job.observed = r_doubles_at(problem, "observed", (R_xlen_t)rows);
  }
  const int effort = r_integer_at(control, "effort");
  job.rounds = effort < 2 ? effort + 1 : THETA_ROUNDS;
  job.separate = r_integers_at(problem, "separate", 1)[0] != 0;
  job.lower = r_doubles_at(problem, "lower", SIRD_TERMS);
  job.upper = r_doubles_at(problem, "upper", SIRD_TERMS);
  return r_multistart(fit_compartments, &job, 4 * rows, SIRD_TERMS, starts, control);
}
