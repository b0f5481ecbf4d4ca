#ifndef EPISPREAD_R_NOWCAST_H
#define EPISPREAD_R_NOWCAST_H

#include <Rinternals.h>

/* The fields of a nowcast_result. `settings` is a list of those of a nowcast_problem, but for
 * `then`, `listed` and the functions.
 *
 * `rows` has what the versions changed, in the order of their publication: each row's `value`, its
 * `time` and `region` from 0, and how many periods `back` it was published. A count that a version
 * does not yet have is NA, or if the rows are `listed` cases, 0 from that version's `first` time
 * on. */
SEXP r_nowcast(SEXP settings, SEXP rows);

#endif
