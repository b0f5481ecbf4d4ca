#include "r_edits.h"

#include <math.h>

#include "edits.h"
#include "r_utils.h"

/* All rows as one series, and the `last` row of each of the `regions`. */
typedef struct {
  edited_series all;
  R_xlen_t regions;
  const int *last;
} edited_panel;

static edited_panel as_panel(SEXP counts) {
  const R_xlen_t n = Rf_xlength(r_element(counts, "new"));
  edited_panel panel = {.all = {.n = (size_t)n,
                                .new_counts = r_doubles_at(counts, "new", n),
                                .totals = r_doubles_at(counts, "totals", n),
                                .tolerance = r_double_at(counts, "tolerance")},
                        .regions = Rf_xlength(r_element(counts, "last"))};
  panel.last = r_integers_at(counts, "last", panel.regions);
  int before = 0;
  for (R_xlen_t region = 0; region < panel.regions; region++) {
    if (panel.last[region] <= before) {
      r_abort("`last` must rise.");
    }
    before = panel.last[region];
  }
  if (before != n) {
    r_abort("`last` must end on the last row.");
  }
  return panel;
}

static size_t first_row(const edited_panel *panel, R_xlen_t region) {
  return region == 0 ? 0 : (size_t)panel->last[region - 1];
}

static edited_series region_counts(const edited_panel *panel, R_xlen_t region) {
  const size_t first = first_row(panel, region);
  edited_series series = panel->all;
  series.n = (size_t)panel->last[region] - first;
  series.new_counts += first;
  series.totals += first;
  return series;
}

SEXP r_totals_agree(SEXP counts) {
  const edited_panel panel = as_panel(counts);
  bool agree = true;
  for (R_xlen_t region = 0; region < panel.regions && agree; region++) {
    const edited_series series = region_counts(&panel, region);
    agree = edits_agree(&series);
  }
  return Rf_ScalarLogical(agree);
}

SEXP r_edited_totals(SEXP counts, SEXP history, SEXP after_gap, SEXP earlier) {
  const edited_panel panel = as_panel(counts);
  const R_xlen_t n = (R_xlen_t)panel.all.n;
  const int *histories = r_integers(history, n, "history");
  const int *gaps = r_integers(after_gap, n, "after_gap");
  const double *openings = r_doubles(earlier, panel.regions, "earlier");
  const char *names[] = {"total", "verdict", "kept", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *totals = REAL(r_new_vector(result, "total", REALSXP, n));
  int *verdicts = INTEGER(r_new_vector(result, "verdict", INTSXP, n));
  double *kept = r_fill(r_new_vector(result, "kept", REALSXP, 1), 0);
  for (R_xlen_t region = 0; region < panel.regions; region++) {
    const size_t first = first_row(&panel, region);
    edited_series series = region_counts(&panel, region);
    series.history = histories + first;
    series.after_gap = gaps + first;
    series.earlier = openings[region];
    *kept += edits_totals(&series, totals + first, verdicts + first);
  }
  for (R_xlen_t i = 0; i < n; i++) {
    totals[i] = isnan(totals[i]) ? NA_REAL : totals[i];
  }
  UNPROTECT(1);
  return result;
}
