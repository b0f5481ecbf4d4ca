/* Backlogs of reports, by the rule that the help page of clean_panel() states. */
#ifndef EPISPREAD_BACKLOG_H
#define EPISPREAD_BACKLOG_H

#include <stddef.h>

/* Whether count `t` of a region's `n` is at least 3 times each of the 14 reports on either side, of
 * which at least 7 are known. If so, it sets the `total` and the `number` of those reports, among
 * which a negative one counts as 0. */
int backlog_stands_out(const double *counts, size_t n, size_t t, double *total, double *number);

/* What each count gains when the last, a backlog, falls to its `usual` size. The excess is shared
 * in proportion to the earlier counts, or evenly if none is positive. Among whole counts it is
 * rounded cumulatively, so that the total stays. */
void backlog_shares(const double *counts, size_t n, double usual, double *gains);

#endif
