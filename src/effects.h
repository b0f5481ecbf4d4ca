/* Effects for regions and dates, taken out of columns exactly.
 *
 * The regions' effects go by their means. What is left is one system of the size of the dates, so
 * the cost is linear in the regions, and that system is diagonal if the panel is balanced (Wansbeek
 * and Kapteyn 1989). One region, or one date, stands for no such effects. */
#ifndef EPISPREAD_EFFECTS_H
#define EPISPREAD_EFFECTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  int regions, dates;
  const int *offsets; /* region g has rows offsets[g] to offsets[g + 1] - 1, and at least one */
  const int *step;    /* each row's date, from 0; every date has a row */
  double *counts;     /* the rows of each date */
  double *inverse;    /* a generalised inverse of the dates' system; NULL if that is diagonal */
  double *work;       /* 2 values a date */
  int rank;           /* of the dummies for all regions and dates */
} effect_grid;

static inline int effects_rows(const effect_grid *grid) {
  return grid->offsets[grid->regions];
}

/* Fills `counts`, which starts at zero, and the rank of a balanced panel. Returns whether the panel
 * is balanced. If not, add every region to a zeroed system of dates by dates, and invert that. */
bool effects_count(effect_grid *grid);
void effects_add_region(const effect_grid *grid, int g, double *system);
void effects_invert(effect_grid *grid, double *system, int *pivots);

/* Takes the effects out of x, and writes them to `region` and `date`. The dates' sum to 0. */
void effects_sweep(const effect_grid *grid, double *x, double *region, double *date);

/* The same, and sets x to 0 if all that is left of it is rounding error. */
void effects_remove(const effect_grid *grid, double *x, double *region, double *date);

/* The leverage of region g's rows in a regression on the effects alone. */
void effects_leverage(const effect_grid *grid, int g, double *hat);

#endif
