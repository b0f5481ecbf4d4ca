/* The choice of terms by an information criterion, on a sample's triangle. */
#ifndef EPISPREAD_SUBSET_H
#define EPISPREAD_SUBSET_H

#include <stddef.h>
#include <stdint.h>

#include "regression.h"

/* Bit t is set when optional term t is in a candidate. */
typedef uint32_t term_set;
#define MAX_TERMS 31

typedef struct {
  int terms;               /* optional terms */
  const int *term;         /* each regressor's optional term, or -1 if it always stays */
  const term_set *margins; /* the terms that each term needs: the main effects of an interaction */
  int bic;                 /* penalise a parameter by log(n), not by 2 */
  int stepwise;
} subset_plan;

typedef struct {
  term_set terms;
  int rank;
  double rss;
  double score; /* n log(rss) + penalty * rank: the criterion, but for a constant */
} candidate;

typedef struct {
  double *triangles; /* terms + 2 of them */
  int *use;          /* m integers */
  regression *fit;
  candidate *visited; /* if not NULL, nothing is pruned and each candidate is kept here */
  size_t capacity;
  size_t count;
} subset_work;

/* The best candidate; of equals, the one with the fewest terms. */
candidate subset_search(const design *d, const sample *s, const subset_plan *plan,
                        subset_work *work);

/* Fits a candidate into work->fit. */
void subset_fit(const design *d, const sample *s, const subset_plan *plan, term_set terms,
                subset_work *work);

#endif
