#include "edits.h"

#include <math.h>

/* No more rows than this count as a few typos, however short the series. */
enum { FEW_ROWS = 2 };

static double known_or_zero(double x) {
  return isnan(x) ? 0 : x;
}

static bool is_negligible(const edited_series *s, double excess, double total) {
  return fabs(excess) <= s->tolerance * fmax(fabs(total), 1);
}

bool edits_agree(const edited_series *s) {
  double before = NAN;
  for (size_t i = 0; i < s->n; i++) {
    const double total = s->totals[i], count = s->new_counts[i];
    const bool adds_up = isnan(before) || is_negligible(s, total - before - count, total);
    if (isnan(total) ? !isnan(count) : !adds_up) {
      return false;
    }
    before = isnan(total) ? before : total;
  }
  return true;
}

/* Whether the total of row `i`, which is not the first, stands although it has this `rise`. */
static bool holds(const edited_series *s, size_t i, double rise, bool recorded) {
  const double count = s->new_counts[i];
  if (!recorded) {
    const bool in_gap = s->after_gap[i] || isnan(count) || isnan(s->new_counts[i - 1]);
    return in_gap && rise > known_or_zero(count);
  }
  if (s->history[i] == COUNT_UNRECORDED || s->history[i - 1] == COUNT_UNRECORDED) {
    return rise >= 0 && !isnan(count) && s->totals[i] != count;
  }
  return s->history[i] == COUNT_UNEDITED;
}

/* Fills the `verdicts`, and each known total's `excess` over the one before it and the new counts
 * since. That of the first is the count before the first row. */
static void judge_totals(const edited_series *s, double *excess, int *verdicts) {
  bool recorded = false;
  for (size_t i = 0; i < s->n; i++) {
    recorded = recorded || s->history[i] != COUNT_UNRECORDED;
  }
  double before = NAN, since = 0;
  for (size_t i = 0; i < s->n; i++) {
    const double total = s->totals[i];
    since += known_or_zero(s->new_counts[i]);
    excess[i] = isnan(total) ? 0 : total - known_or_zero(before) - since;
    verdicts[i] = TOTAL_AGREES;
    if (!isnan(before) && !is_negligible(s, excess[i], total)) {
      verdicts[i] = holds(s, i, total - before, recorded) ? TOTAL_KEPT : TOTAL_REBUILT;
    }
    if (!isnan(total)) {
      excess[i] = isnan(before) || verdicts[i] == TOTAL_KEPT ? excess[i] : 0;
      before = total;
      since = 0;
    }
  }
}

/* Replaces the `totals`, which hold the excess that is kept, by the sums of that and the counts. */
static void rebuild(const edited_series *s, bool replaced, double *totals, int *verdicts) {
  long double sum = 0;
  for (size_t i = 0; i < s->n; i++) {
    const double count = s->new_counts[i];
    sum += known_or_zero(count) + (replaced ? 0 : totals[i]);
    const bool void_total = isnan(s->totals[i]) || replaced || s->history[i] == COUNT_EDITED;
    totals[i] = isnan(count) && void_total ? NAN : (double)sum;
    verdicts[i] = replaced && verdicts[i] == TOTAL_KEPT ? TOTAL_REBUILT : verdicts[i];
  }
}

double edits_totals(const edited_series *s, double *totals, int *verdicts) {
  judge_totals(s, totals, verdicts);
  size_t rebuilt = 0, nonzero = 0;
  double kept = 0;
  bool stale = !isnan(s->earlier);
  for (size_t i = 0; i < s->n; i++) {
    const bool lacks_total = !isnan(s->new_counts[i]) && isnan(s->totals[i]);
    stale =
        stale || verdicts[i] == TOTAL_REBUILT || (lacks_total && s->history[i] != COUNT_UNEDITED);
    rebuilt += verdicts[i] == TOTAL_REBUILT;
    nonzero += known_or_zero(s->new_counts[i]) != 0;
    kept += verdicts[i] == TOTAL_KEPT ? fabs(totals[i]) : 0;
  }
  if (!stale) {
    for (size_t i = 0; i < s->n; i++) {
      totals[i] = s->totals[i];
      if (!isnan(s->new_counts[i]) && isnan(totals[i])) {
        verdicts[i] = TOTAL_KEPT;
        kept += fabs(s->new_counts[i]);
      }
    }
    return kept;
  }
  if (!isnan(s->earlier)) {
    totals[0] = s->earlier;
    verdicts[0] = TOTAL_REBUILT;
  }
  const bool replaced = rebuilt > FEW_ROWS && 2 * rebuilt > nonzero;
  rebuild(s, replaced, totals, verdicts);
  return replaced ? 0 : kept;
}
