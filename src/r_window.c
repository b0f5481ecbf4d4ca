#include "r_window.h"

#include <math.h>

#include <Rmath.h>

#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"
#include "robust.h"
#include "tolerances.h"
#include "window.h"

typedef struct {
  const design *d;
  const subset_plan *plan; /* or NULL, for no selection */
  workspace *workspaces;
  window pattern;      /* the settings that all windows share */
  double *memory;      /* the triangles of each thread's window */
  size_t triangles;    /* how many that is */
  int skip;            /* the steps before the first window that is reported */
  int steps;           /* pooled: all steps; by region: the most that a region has */
  sample *pooled;      /* POOLED_PARTS by steps */
  R_xlen_t *first;     /* by region: the number of its first window */
  double level;        /* the upper quantile of the interval */
  double *quantiles;   /* by region: the t quantile for each number of degrees of freedom */
  double *df;          /* pooled: each window's degrees of freedom */
  const double *days;  /* the last day of each window */
  robust_kind robust;  /* by region, and for least squares alone */
  double *robust_work; /* robust_size values a thread */
  size_t robust_size;
  double *row_df; /* where each estimate has degrees of freedom of its own */
  double *date, *estimate, *error, *low, *high;
  int *nobs;
} roll_job;

static window thread_window(const roll_job *job, int thread) {
  const size_t size = (size_t)job->d->m * job->d->m;
  window w = job->pattern;
  w.work = job->workspaces[thread].block;
  w.head = job->memory + thread * job->triangles * size;
  w.tails = w.head + size;
  return w;
}

/* Fits a sample and writes one row for each regressor but an absorbed intercept. */
static void report(const roll_job *job, workspace *w, const sample *s, R_xlen_t number) {
  const design *d = job->d;
  const regression *fit = &w->fit;
  if (job->plan != NULL) {
    subset_fit(d, s, job->plan, subset_search(d, s, job->plan, &w->search).terms, &w->search);
  } else {
    regression_fit(d, s, NULL, &w->fit);
  }
  const double quantile = job->pooled || fit->df < 1 ? 0 : job->quantiles[(int)fit->df];
  if (job->pooled) {
    job->df[number] = fit->df;
  }
  const double variance = fit->rss / fit->df;
  R_xlen_t row = number * (d->regressors - d->absorb);
  for (int j = d->absorb, k = 0; j < d->regressors; j++, row++) {
    double estimate = NA_REAL;
    double error = NA_REAL;
    if (k < fit->rank && fit->columns[k] == j) {
      estimate = fit->coefficients[k];
      error = fit->df >= 1 ? sqrt(variance * regression_unscaled(fit, d->m, k, k)) : NA_REAL;
      k++;
    }
    job->date[row] = job->days[number];
    job->estimate[row] = estimate;
    job->error[row] = error;
    job->low[row] = isnan(error) ? NA_REAL : estimate - quantile * error;
    job->high[row] = isnan(error) ? NA_REAL : estimate + quantile * error;
    job->nobs[row] = (int)s->n;
  }
}

/* Replaces the errors of the window that report() has just written by robust ones. With U the
 * inverse of its triangle, a row x has the leverage |U'x|^2 and the effect U U'x times its
 * residual. */
static void report_robust(const roll_job *job, int thread, const window *w, R_xlen_t number) {
  const design *d = job->d;
  const regression *fit = &job->workspaces[thread].fit;
  const size_t n = (size_t)(w->next - w->oldest), k = (size_t)fit->rank, m = (size_t)d->m;
  double *effects = job->robust_work + thread * job->robust_size, *hat = effects + n * k;
  const bool hc3 = job->robust == ROBUST_HC3 || job->robust == ROBUST_HC3_DF;
  double *x = hat + n, *z = x + k, *df = z + k, *covariance = df + k;
  for (size_t i = 0; i < n; i++) {
    double residual = design_value(d, d->m - 1, w->oldest + (int)i), leverage = 0;
    for (size_t j = 0; j < k; j++) {
      double sum = 0;
      x[j] = design_value(d, fit->columns[j], w->oldest + (int)i);
      for (size_t l = 0; l <= j; l++) {
        sum += fit->inverse[l * m + j] * x[l];
      }
      z[j] = sum;
      leverage += sum * sum;
      residual -= fit->coefficients[j] * x[j];
    }
    hat[i] = leverage;
    for (size_t j = 0; j < k; j++) {
      double sum = 0;
      for (size_t l = j; l < k; l++) {
        sum += fit->inverse[j * m + l] * z[l];
      }
      /* A row of leverage 1 says nothing of the variance of what it determines. */
      const bool pinned =
          hc3 && leverage > 1 - FULL_LEVERAGE &&
          sum * sum > FULL_LEVERAGE * regression_unscaled(fit, d->m, (int)j, (int)j);
      effects[i * k + j] = pinned ? NAN : sum * residual;
    }
  }
  const robust_rows rows = {
      .n = n, .k = k, .effects = effects, .hat = hat, .steps = n, .df = fit->df};
  robust_covariance(job->robust, &rows, true, covariance, df, covariance + k * k);
  for (size_t j = 0; j < k; j++) {
    const R_xlen_t row = number * d->regressors + fit->columns[j];
    job->error[row] = isnan(covariance[j * k + j]) ? NA_REAL : sqrt(covariance[j * k + j]);
    const double half = job->quantiles[(int)fit->df] * job->error[row];
    job->low[row] = job->estimate[row] - half;
    job->high[row] = job->estimate[row] + half;
    if (job->row_df != NULL) {
      job->row_df[row] = fmin(df[j], fit->df);
    }
  }
}

static void roll_region(R_xlen_t g, int thread, void *context) {
  const roll_job *job = context;
  workspace *space = job->workspaces + thread;
  window w = thread_window(job, thread);
  window_start(&w, (int)g);
  for (int step = 0; step < w.end - w.begin; step++) {
    window_advance(&w);
    if (step >= job->skip) {
      sample_of_region(job->d, &space->s, window_triangle(&w, space->s.r));
      report(job, space, &space->s, job->first[g] + step - job->skip);
      if (job->robust != ROBUST_NONE && space->fit.df >= 1) {
        report_robust(job, thread, &w, job->first[g] + step - job->skip);
      }
    }
  }
}

static void pool_windows(R_xlen_t part, int thread, void *context) {
  const roll_job *job = context;
  workspace *space = job->workspaces + thread;
  window w = thread_window(job, thread);
  for (int g = (int)part; g < job->d->groups; g += POOLED_PARTS) {
    window_start(&w, g);
    for (int step = 0; step < job->steps; step++) {
      window_advance(&w);
      if (step >= job->skip) {
        const int n = window_triangle(&w, space->s.r);
        sample_add_region(job->d, job->pooled + part * job->steps + step, space->s.r, n, w.work);
      }
    }
  }
}

static void report_pooled(R_xlen_t number, int thread, void *context) {
  const roll_job *job = context;
  sample *s = job->pooled + job->skip + number;
  for (size_t part = 1; part < POOLED_PARTS; part++) {
    sample_merge(job->d, s, s + part * job->steps, job->workspaces[thread].block);
  }
  report(job, job->workspaces + thread, s, number);
}

/* Prepares the windows of each region, and returns their number. */
static R_xlen_t prepare_regions(roll_job *job) {
  const design *d = job->d;
  job->first = r_scratch((size_t)d->groups + 1, sizeof(R_xlen_t));
  for (int g = 0; g < d->groups; g++) {
    const int n = d->offsets[g + 1] - d->offsets[g];
    job->first[g + 1] = job->first[g] + (n > job->skip ? n - job->skip : 0);
    job->steps = n > job->steps ? n : job->steps;
  }
  const int width = job->pattern.width;
  const int most = width > 0 && width < job->steps ? width : job->steps;
  job->quantiles = r_scratch((size_t)most + 1, sizeof(double));
  for (int df = 1; df <= most; df++) {
    job->quantiles[df] = Rf_qt(job->level, df, 1, 0);
  }
  return job->first[d->groups];
}

static R_xlen_t prepare_pooled(roll_job *job, SEXP steps) {
  const design *d = job->d;
  job->pattern.step_of = r_integers(steps, d->offsets[d->groups], "step");
  for (int i = 0; i < d->offsets[d->groups]; i++) {
    job->steps = job->pattern.step_of[i] >= job->steps ? job->pattern.step_of[i] + 1 : job->steps;
  }
  const size_t count = (size_t)POOLED_PARTS * job->steps;
  job->pooled = r_scratch(count, sizeof(sample));
  for (size_t i = 0; i < count; i++) {
    job->pooled[i] = r_new_sample(d);
  }
  job->df = r_scratch(job->steps, sizeof(double));
  return job->steps > job->skip ? job->steps - job->skip : 0;
}

/* Pooled windows have too many different degrees of freedom for a table, and qt() may not run in
 * a thread, so their intervals are widened afterwards. */
static void widen_pooled(const roll_job *job, R_xlen_t count) {
  const int terms = job->d->regressors - job->d->absorb;
  for (R_xlen_t row = 0; row < count * terms; row++) {
    if (!isnan(job->error[row])) {
      const double half = Rf_qt(job->level, job->df[row / terms], 1, 0) * job->error[row];
      job->low[row] -= half;
      job->high[row] += half;
    }
  }
}

SEXP r_window(SEXP spread_design, SEXP windows, SEXP plan, SEXP threads) {
  const design d = r_as_design(spread_design);
  const int workers = r_thread_count(threads);
  const subset_plan chosen = Rf_isNull(plan) ? (subset_plan){0} : r_as_plan(plan, &d);
  roll_job job = {.d = &d, .plan = Rf_isNull(plan) ? NULL : &chosen};
  job.workspaces = r_new_workspaces(&d, chosen.terms, workers);
  job.pattern = (window){.d = &d, .width = r_integer_at(windows, "width")};
  job.skip = r_integer_at(windows, "min_obs") - 1;
  job.level = r_double_at(windows, "level");
  if (job.pattern.width < 0 || job.skip < 0) {
    r_abort("Windows must have rows.");
  }
  SEXP steps = r_element(windows, "step");
  const R_xlen_t count = Rf_isNull(steps) ? prepare_regions(&job) : prepare_pooled(&job, steps);
  job.pattern.width = job.pattern.width < job.steps ? job.pattern.width : 0;
  /* The spare triangles keep the threads off each other's cache lines. */
  job.triangles = (size_t)job.pattern.width + 4;
  job.memory = r_scratch(workers * job.triangles * d.m * d.m, sizeof(double));
  const R_xlen_t rows = count * (d.regressors - d.absorb);
  const char *names[] = {"date",      "estimate", "std.error", "conf.low",
                         "conf.high", "nobs",     "df",        ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP date = r_new_vector(result, "date", REALSXP, rows);
  Rf_setAttrib(date, R_ClassSymbol, PROTECT(Rf_mkString("Date")));
  job.days = r_doubles_at(windows, "days", count);
  job.date = REAL(date);
  job.estimate = REAL(r_new_vector(result, "estimate", REALSXP, rows));
  job.error = REAL(r_new_vector(result, "std.error", REALSXP, rows));
  job.low = REAL(r_new_vector(result, "conf.low", REALSXP, rows));
  job.high = REAL(r_new_vector(result, "conf.high", REALSXP, rows));
  job.nobs = INTEGER(r_new_vector(result, "nobs", INTSXP, rows));
  job.robust = (robust_kind)r_integer_at(windows, "robust");
  if (job.robust != ROBUST_NONE) {
    if (!Rf_isNull(steps) || d.absorb || d.regressors != d.m - 1) {
      r_abort("These windows have no robust errors.");
    }
    job.robust_size = 2 * (size_t)d.m * (job.steps + d.m + 3) + CACHE_PADDING;
    job.robust_work = r_scratch(job.robust_size * workers, sizeof(double));
  }
  if (job.robust == ROBUST_HC3_DF) {
    job.row_df = r_fill(r_new_vector(result, "df", REALSXP, rows), NA_REAL);
  }
  const R_xlen_t batch = chosen.terms > 6 ? 1 : 256;
  if (Rf_isNull(steps)) {
    r_parallel_for(d.groups, batch, workers, roll_region, &job);
  } else {
    r_parallel_for(POOLED_PARTS, 1, workers, pool_windows, &job);
    r_parallel_for(count, batch, workers, report_pooled, &job);
    widen_pooled(&job, count);
  }
  UNPROTECT(2);
  return result;
}
