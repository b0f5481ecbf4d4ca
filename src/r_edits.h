/* The checks of edits.h for all regions. `counts` has a panel's `new` counts and `totals`, the
 * `last` row of each region, and the `tolerance`. */
#ifndef EPISPREAD_R_EDITS_H
#define EPISPREAD_R_EDITS_H

#include <Rinternals.h>

/* Whether edits_agree() in every region. */
SEXP r_totals_agree(SEXP counts);

/* The `total` and `verdict` of each row by edits_totals(), and the size of all that was `kept`.
 * `history` and `after_gap` are integers for each row, and `earlier` a number for each region. */
SEXP r_edited_totals(SEXP counts, SEXP history, SEXP after_gap, SEXP earlier);

#endif
