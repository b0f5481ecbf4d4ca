#include "r_diffusion.h"

#include "diffusion_fit.h"
#include "r_multistart.h"
#include "r_utils.h"
#include "wave_shape.h"

static diffusion_curve as_curve(SEXP problem) {
  SEXP time = r_element(problem, "time"), parts = r_element(problem, "parts");
  const int kind = r_integer_at(problem, "curve");
  diffusion_curve curve = {.kind = (curve_kind)kind,
                           .n = (size_t)Rf_xlength(time),
                           .n_parts = (size_t)Rf_xlength(parts),
                           .parts = r_integers(parts, ANY_LENGTH, "parts"),
                           .time = r_doubles(time, ANY_LENGTH, "time")};
  bool known = kind >= CURVE_LOGISTIC && kind <= CURVE_RICHARDS && curve.n > 0;
  R_xlen_t cells = 0;
  for (size_t i = 0; i < curve.n_parts; i++) {
    known = known && curve.parts[i] >= PART_RECTANGULAR && curve.parts[i] <= PART_CHANGE;
    cells += curve.parts[i] >= PART_COVARIATE ? Rf_xlength(time) : 0;
    if (curve.parts[i] == PART_CHANGE) {
      SEXP knots = r_element(problem, "knot_time");
      curve.knots = (size_t)Rf_xlength(knots);
      curve.knot_time = r_doubles(knots, ANY_LENGTH, "knot_time");
      curve.knot_clock = r_doubles(r_element(problem, "knot_clock"), Rf_xlength(knots), "knots");
      known = known && curve.knots > 1;
    }
  }
  if (!known || diffusion_term_count(&curve) > DIFFUSION_MAX_TERMS) {
    r_abort("This is not a diffusion curve.");
  }
  curve.covariates = r_doubles_at(problem, "covariates", cells);
  return curve;
}

SEXP r_diffusion_curve(SEXP problem, SEXP coefficients) {
  const diffusion_curve curve = as_curve(problem);
  const R_xlen_t n = (R_xlen_t)curve.n, k = (R_xlen_t)diffusion_term_count(&curve);
  const double *coef = r_doubles(coefficients, k, "coefficients");
  double *value = NULL, *jacobian = NULL;
  SEXP result = PROTECT(r_new_curve(n, k, &value, &jacobian));
  if (!diffusion_evaluate(&curve, coef, value, jacobian, r_scratch(2 * curve.n, sizeof(double)))) {
    r_undefine_curve(result);
  }
  UNPROTECT(1);
  return result;
}

typedef struct {
  diffusion_space space;
  diffusion_data data;
  diffusion_effort effort;
} curve_job;

static lsq_status fit_curve(const void *problem, lsq_control control, double *coef, double *rss,
                            int *bound) {
  const curve_job *job = problem;
  return diffusion_fit(&job->space, &job->data, job->effort, control, coef, rss, bound);
}

SEXP r_diffusion_fit(SEXP problem, SEXP starts, SEXP control) {
  diffusion_curve curve = as_curve(problem);
  const size_t k = diffusion_term_count(&curve);
  if (curve.n < k) {
    r_abort("There are fewer observations than coefficients.");
  }
  curve.forward = !Rf_isNull(r_element(problem, "forward"));
  curve_job job = {.effort = (diffusion_effort)r_integer_at(control, "effort")};
  SEXP counts = r_element(r_element(problem, "counts"), "cases");
  if (Rf_isNull(counts)) {
    job.data.y = r_doubles_at(problem, "y", (R_xlen_t)curve.n);
  } else {
    const bool whole = (size_t)Rf_xlength(r_element(counts, "y")) == curve.n;
    job.data.counts = r_count_series(counts, curve.n - !whole);
  }
  const double *lower = r_doubles_at(problem, "lower", (R_xlen_t)k);
  const double *upper = r_doubles_at(problem, "upper", (R_xlen_t)k);
  diffusion_space_init(&job.space, &curve, lower, upper);
  return r_multistart(fit_curve, &job, curve.n, k, starts, control);
}

SEXP r_wave_shape(SEXP y, SEXP time, SEXP width, SEXP step) {
  const R_xlen_t n = Rf_xlength(y);
  const int window = r_integer(width, "width");
  if (window < 1 || window >= n) {
    r_abort("The series is too short to have a shape.");
  }
  const wave_shape shape =
      wave_shape_of(r_doubles(y, n, "y"), r_doubles(time, n, "time"), (size_t)n, (size_t)window,
                    r_double(step, "step"), r_scratch(2 * (size_t)n, sizeof(double)));
  const char *names[] = {"falls", "rising", "waves", ""};
  SEXP result = Rf_mkNamed(REALSXP, names);
  REAL(result)[0] = (double)shape.falls;
  REAL(result)[1] = shape.rising;
  REAL(result)[2] = shape.waves;
  return result;
}
