/* The waves of one region's counts, by the rules that the help page of waves() states. */
#ifndef EPISPREAD_WAVES_H
#define EPISPREAD_WAVES_H

#include <stddef.h>

/* The variance of a smooth level m is constant + linear m + quadratic m^2: that of Poisson counts,
 * and a robust estimate of their overdispersion. */
typedef struct {
  double constant, linear, quadratic;
} level_noise;

/* Each buffer has a value for each count. */
typedef struct {
  double *weekly, *despiked, *sorted;
} smoothing_work;

/* Smooths `n` counts, of `period` days each, by a running median and a kernel mean. It fills the
 * `level`, which is never negative, and returns its noise. */
level_noise waves_smooth(const double *cases, size_t n, double period, const smoothing_work *work,
                         double *level);

/* The positions of `count` peaks, and of the dip after each but the last. */
typedef struct {
  size_t count;
  size_t *peaks, *dips;
} wave_turns;

/* Finds every local peak of a `level`, and the last lowest point between each two. `turns` has room
 * for `n` of each. */
void waves_turns(const double *level, size_t n, wave_turns *turns);

/* How far dip number `dip` meets the rules: 1 if it parts two waves, and otherwise less. Dips that
 * noise explains are always the weakest, so that sizes are judged between whole waves. */
double waves_dip_strength(const double *level, const level_noise *noise, const wave_turns *turns,
                          size_t dip);

/* Merges the peaks beside the weakest dip until every dip parts two waves. `poll` lets an interrupt
 * through, and may not return. */
void waves_merge(const double *level, const level_noise *noise, void (*poll)(void),
                 wave_turns *turns);

/* Whether a series that starts or ends at the level `edge` shows that side of a `peak` in full. */
int waves_side_seen(double edge, double peak);

#endif
