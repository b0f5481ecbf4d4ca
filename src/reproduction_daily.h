/* The posterior of reproduction.h for daily counts.
 *
 * With overdispersion, each day's infectiousness is taken as its weekday would report it. A count
 * of mean m then has the variance m + v m^2, and v is estimated by the method of moments from the
 * last four weeks. */
#ifndef EPISPREAD_REPRODUCTION_DAILY_H
#define EPISPREAD_REPRODUCTION_DAILY_H

#include "reproduction.h"

/* Each buffer has a value a day. Those that are named `*_totals` hold running totals. */
typedef struct {
  double *case_totals, *infectiousness, *infectiousness_totals;
  double *ratio_totals, *adjusted, *refitted_totals, *by_weekday;          /* for the weekdays */
  double *square_totals, *excess_totals, *weight_totals, *informed_totals; /* for the dispersion */
} daily_work;

/* Fills the `posterior`, and with overdispersion each day's `weekday_share`: its weekday's recent
 * counts over what the weeks around them would give a day. */
void reproduction_daily(const reproduction_study *study, const double *cases,
                        const daily_work *work, double *weekday_share,
                        const reproduction_posterior *posterior);

#endif
