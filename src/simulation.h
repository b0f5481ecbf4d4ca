/* The epidemic of simulate_panel(), as its help page describes it. Cases are Poisson around the
 * mean of the spread regression (Adda 2016), and deaths and recoveries are binomial among the
 * active cases. Matrices are days by regions. */
#ifndef EPISPREAD_SIMULATION_H
#define EPISPREAD_SIMULATION_H

#include <stddef.h>

typedef struct {
  size_t days, regions, lag;
  const double *population;
  const double *baseline, *within; /* matrices */
  double between;                  /* from every other region alike */
  const double *pairs;             /* what each source adds to that for each target, or NULL */
  void (*poll)(void);              /* lets an interrupt through, and may not return */
} simulation_model;

/* `susceptible` is a matrix of shares of the living. The others have a zero for each region. */
typedef struct {
  double *susceptible, *seeds, *infected, *dead, *active;
} simulation_work;

typedef struct {
  double *cases, *deaths, *recovered, *tests;
} simulated_counts;

/* Draws from R's random stream, which the caller must get before and put back after. The order of
 * the draws is fixed, since users rely on the panel that a seed gives. Returns 0 if a mean
 * overflowed, which leaves counts NaN. */
int simulate_counts(const simulation_model *model, const simulation_work *work,
                    const simulated_counts *counts);

#endif
