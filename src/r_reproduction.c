#include "r_reproduction.h"

#include "r_utils.h"
#include "reproduction_coarse.h"
#include "reproduction_daily.h"

static const char *posterior_names[] = {"estimate",  "std.error", "conf.low",
                                        "conf.high", "cases",     ""};

static double *new_doubles(SEXP list, const char *name, size_t n) {
  return r_fill(r_new_vector(list, name, REALSXP, (R_xlen_t)n), NA_REAL);
}

static reproduction_study as_study(SEXP study, R_xlen_t n) {
  SEXP weights = r_element(study, "weights");
  const int window = r_integer_at(study, "window");
  if (window < 1) {
    r_abort("`window` must be at least 1.");
  }
  return (reproduction_study){.n = (size_t)n,
                              .window = (size_t)window,
                              .lags = (size_t)Rf_xlength(weights),
                              .weights = r_doubles(weights, ANY_LENGTH, "weights"),
                              .mean_generation = r_double_at(study, "mean_generation"),
                              .period = r_double_at(study, "period"),
                              .prior_shape = r_double_at(study, "prior_shape"),
                              .prior_rate = r_double_at(study, "prior_rate"),
                              .level = r_double_at(study, "level"),
                              .overdispersion = r_double_at(study, "overdispersion") != 0,
                              .poll = R_CheckUserInterrupt};
}

/* Allocates the columns of a `list` that has the `posterior_names`. */
static reproduction_posterior new_posterior(SEXP list, size_t n) {
  return (reproduction_posterior){.estimate = new_doubles(list, "estimate", n),
                                  .error = new_doubles(list, "std.error", n),
                                  .low = new_doubles(list, "conf.low", n),
                                  .high = new_doubles(list, "conf.high", n),
                                  .cases = new_doubles(list, "cases", n)};
}

SEXP r_daily_reproduction(SEXP cases, SEXP study) {
  const double *counts = r_doubles(cases, ANY_LENGTH, "cases");
  const reproduction_study s = as_study(study, Rf_xlength(cases));
  const daily_work work = {.case_totals = r_padded_doubles(s.n),
                           .infectiousness = r_padded_doubles(s.n),
                           .infectiousness_totals = r_padded_doubles(s.n),
                           .ratio_totals = r_padded_doubles(s.n),
                           .adjusted = r_padded_doubles(s.n),
                           .refitted_totals = r_padded_doubles(s.n),
                           .by_weekday = r_padded_doubles(s.n),
                           .square_totals = r_padded_doubles(s.n),
                           .excess_totals = r_padded_doubles(s.n),
                           .weight_totals = r_padded_doubles(s.n),
                           .informed_totals = r_padded_doubles(s.n)};
  const char *names[] = {"posterior", "weekday_share", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP columns = r_set_element(result, "posterior", Rf_mkNamed(VECSXP, posterior_names));
  const reproduction_posterior posterior = new_posterior(columns, s.n);
  reproduction_daily(&s, counts, &work, new_doubles(result, "weekday_share", s.n), &posterior);
  UNPROTECT(1);
  return result;
}

static growth_grid as_grid(SEXP grid) {
  const R_xlen_t size = Rf_xlength(r_element(grid, "rates"));
  growth_grid g = {.size = (size_t)size,
                   .rates = r_doubles_at(grid, "rates", size),
                   .numbers = r_doubles_at(grid, "numbers", size)};
  while (g.steady < g.size && g.rates[g.steady] != 0) {
    g.steady++;
  }
  if (g.size < 2 || g.steady == g.size) {
    r_abort("The grid needs two growth rates or more, of which one is 0.");
  }
  return g;
}

SEXP r_coarse_growth(SEXP cases, SEXP days, SEXP grid, SEXP study) {
  const R_xlen_t n = Rf_xlength(cases);
  const double *counts = r_doubles(cases, n, "cases"), *lengths = r_doubles(days, n, "days");
  for (R_xlen_t t = 0; t < n; t++) {
    if (!R_FINITE(lengths[t]) || lengths[t] < 1) {
      r_abort("A period must last a day or more.");
    }
  }
  const reproduction_study s = as_study(study, n);
  const growth_grid g = as_grid(grid);
  const coarse_work work = {.shares = r_padded_doubles(s.lags + 1),
                            .implied_totals = r_padded_doubles(s.n * g.size),
                            .window_counts = r_padded_doubles(g.size),
                            .day_totals = r_padded_doubles(s.n),
                            .log_mass = r_padded_doubles(s.n),
                            .used = r_padded_doubles(s.n),
                            .case_totals = r_padded_doubles(s.n),
                            .excess_totals = r_padded_doubles(s.n),
                            .weight_totals = r_padded_doubles(s.n),
                            .usable_totals = r_padded_doubles(s.n)};
  const char *names[] = {"estimate", "low", "high", "below", "above", "cases", "implied", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const coarse_growth growth = {
      .estimate = new_doubles(result, "estimate", s.n),
      .low = new_doubles(result, "low", s.n),
      .high = new_doubles(result, "high", s.n),
      .below = new_doubles(result, "below", s.n),
      .above = new_doubles(result, "above", s.n),
      .cases = new_doubles(result, "cases", s.n),
      .implied = REAL(r_new_matrix(result, "implied", REALSXP, n, (R_xlen_t)g.size))};
  reproduction_coarse(&s, counts, lengths, &g, &work, &growth);
  UNPROTECT(1);
  return result;
}

SEXP r_widen_posterior(SEXP posterior, SEXP errors, SEXP study) {
  const R_xlen_t n = Rf_xlength(errors);
  const double *count_errors = r_doubles(errors, n, "errors");
  const reproduction_study s = as_study(study, n);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, posterior_names));
  const reproduction_posterior widened = new_posterior(result, s.n);
  for (R_xlen_t j = 0; j < Rf_xlength(result); j++) {
    const char *name = posterior_names[j];
    const double *given = r_doubles_at(posterior, name, n);
    double *copy = REAL(VECTOR_ELT(result, j));
    for (R_xlen_t t = 0; t < n; t++) {
      copy[t] = given[t];
    }
  }
  reproduction_widen(&s, count_errors, r_padded_doubles(s.n), &widened);
  UNPROTECT(1);
  return result;
}
