#include "r_regression.h"

#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"

typedef struct {
  const design *d;
  const regression *fit;
  double *residuals, *fitted;
  double *means; /* regions by design columns; zero unless effects are absorbed */
} residual_job;

static void region_residuals(R_xlen_t g, int thread, void *context) {
  (void)thread;
  const residual_job *job = context;
  const design *d = job->d;
  const int begin = d->offsets[g];
  const int end = d->offsets[g + 1];
  double *means = job->means + g;
  for (int j = 0; j < d->m; j++) {
    double sum = 0;
    for (int i = begin; d->absorb && i < end; i++) {
      sum += design_value(d, j, i);
    }
    means[(size_t)j * d->groups] = end > begin ? sum / (end - begin) : NA_REAL;
  }
  for (int i = begin; i < end; i++) {
    const double y = design_value(d, d->m - 1, i);
    double residual = y - means[(size_t)(d->m - 1) * d->groups];
    for (int k = 0; k < job->fit->rank; k++) {
      const int j = job->fit->columns[k];
      residual -=
          job->fit->coefficients[k] * (design_value(d, j, i) - means[(size_t)j * d->groups]);
    }
    job->residuals[i] = residual;
    job->fitted[i] = y - residual;
  }
}

static void store_estimates(SEXP result, const design *d, const regression *fit) {
  double *coefficients =
      r_fill(r_new_vector(result, "coefficients", REALSXP, d->regressors), NA_REAL);
  double *effects = r_fill(r_new_vector(result, "effects", REALSXP, d->regressors), NA_REAL);
  double *first_f = r_fill(r_new_vector(result, "first_f", REALSXP, d->regressors), NA_REAL);
  double *unscaled =
      r_fill(r_new_matrix(result, "unscaled", REALSXP, d->regressors, d->regressors), NA_REAL);
  for (int i = 0; i < fit->rank; i++) {
    const int column = fit->columns[i];
    coefficients[column] = fit->coefficients[i];
    effects[column] = fit->r[(size_t)i * d->m + fit->rank];
    first_f[column] = fit->first_f[column];
  }
  regression_covariance(d, fit, unscaled);
  INTEGER(r_new_vector(result, "df", INTSXP, 1))[0] = (int)fit->df;
  int *ranks = INTEGER(r_new_vector(result, "instrument_ranks", INTSXP, 2));
  ranks[0] = fit->exogenous;
  ranks[1] = fit->instruments;
}

SEXP r_regression(SEXP spread_design, SEXP threads) {
  const design d = r_as_design(spread_design);
  const int workers = r_thread_count(threads);
  const sample s = r_pooled_sample(&d, workers);
  regression *fit = &r_new_workspaces(&d, 0, 1)->fit;
  regression_fit(&d, &s, NULL, fit);
  const char *names[] = {"coefficients",     "effects",   "first_f", "unscaled", "df",
                         "instrument_ranks", "residuals", "fitted",  "means",    ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  store_estimates(result, &d, fit);
  SEXP row_names = PROTECT(Rf_coerceVector(r_element(spread_design, "rows"), STRSXP));
  SEXP residuals = r_new_vector(result, "residuals", REALSXP, d.offsets[d.groups]);
  SEXP fitted = r_new_vector(result, "fitted", REALSXP, d.offsets[d.groups]);
  Rf_setAttrib(residuals, R_NamesSymbol, row_names);
  Rf_setAttrib(fitted, R_NamesSymbol, row_names);
  residual_job job = {&d, fit, REAL(residuals), REAL(fitted),
                      REAL(r_new_matrix(result, "means", REALSXP, d.groups, d.m))};
  r_parallel_for(d.groups, 1024, workers, region_residuals, &job);
  UNPROTECT(2);
  return result;
}
