/* R's description of a spread design, and the memory for working on it. */
#ifndef EPISPREAD_R_DESIGN_H
#define EPISPREAD_R_DESIGN_H

#include <Rinternals.h>

#include "subset.h"

/* Regions are pooled in this many parts, whatever the number of threads, so that the order of
 * the sums, and so the result, is always the same. */
#define POOLED_PARTS 8

/* Integers from 1 to `most`. */
const int *r_positions(SEXP x, R_xlen_t length, int most, const char *what);

/* Integers that rise from 0 to `total`. Sets `groups` to the number of intervals. */
const int *r_offsets(SEXP x, int total, int *groups);

design r_as_design(SEXP x);
subset_plan r_as_plan(SEXP x, const design *d);

/* What one thread needs to fit and select, zeroed. */
typedef struct {
  sample s;
  regression fit;
  subset_work search;
  double *block;    /* holds a triangle, or DESIGN_BLOCK rows */
  char padding[64]; /* keeps the next thread's workspace off this one's cache line */
} workspace;

sample r_new_sample(const design *d);

/* One workspace for each thread, for searches among up to `terms` optional terms. */
workspace *r_new_workspaces(const design *d, int terms, int threads);

/* Fills w->s with region g's rows. */
void r_region_sample(const design *d, int g, workspace *w);

/* The sample of all regions together. */
sample r_pooled_sample(const design *d, int threads);

#endif
