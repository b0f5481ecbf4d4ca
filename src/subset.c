/* The search is a binary tree: each level takes one optional term in or leaves it out. A node holds
 * the triangle of the columns still to be decided, so a child costs one deletion and no refit.
 * More columns never raise the RSS and never lower the penalty. The score of a node's present rank
 * with the RSS of all its remaining columns is therefore a bound on everything below it, and a
 * node whose bound loses to the best candidate so far is not opened. */
#include "subset.h"

#include <math.h>
#include <string.h>

#include "tolerances.h"
#include "triangle.h"

typedef struct {
  const design *d;
  const sample *s;
  const subset_plan *plan;
  subset_work *work;
  double penalty;
  candidate best;
} search;

/* A node of the search: the triangle of the columns from `column` on, with the regressors that
 * are already in projected out. */
typedef struct {
  double *r;
  int column;
  int depth;
  int rank;
  term_set terms;
} node;

static int count_terms(term_set terms) {
  int count = 0;
  for (; terms != 0; terms &= terms - 1) {
    count++;
  }
  return count;
}

static double score(const search *z, double rss, int rank) {
  /* Below this floor a fit is exact and its residuals are rounding error. */
  const double floor = EXACT_FIT_SHARE * z->s->squares[z->d->m - 1] + LEAST_RSS;
  return z->s->n * log(rss > floor ? rss : floor) + z->penalty * rank;
}

static void consider(search *z, term_set terms, double rss, int rank) {
  const candidate c = {terms, rank, rss, score(z, rss, rank)};
  subset_work *work = z->work;
  if (work->visited != NULL && work->count < work->capacity) {
    work->visited[work->count++] = c;
  }
  if (c.score < z->best.score - CRITERION_TIE ||
      (c.score < z->best.score + CRITERION_TIE &&
       count_terms(terms) < count_terms(z->best.terms))) {
    z->best = c;
  }
}

/* The residual sum of squares if all of a node's remaining columns came in: none is lower. */
static double least_rss(const search *z, const node *at) {
  const size_t last = (size_t)(z->d->m - 1 - at->column);
  const double diagonal = at->r[last * z->d->m + last];
  return diagonal * diagonal;
}

static void leave_out(const search *z, node *at) {
  triangle_delete(at->r, z->d->m - at->column, z->d->m, 0);
  at->column++;
}

/* Projecting out the first column leaves the triangle below and to the right of it. */
static void take_in(const search *z, node *at) {
  if (triangle_aliased(at->r[0], z->s->squares[at->column])) {
    leave_out(z, at);
  } else {
    at->r += z->d->m + 1;
    at->column++;
    at->rank++;
  }
}

static int next_is(const search *z, const node *at, int term) {
  return at->column < z->d->regressors && z->plan->term[at->column] == term;
}

/* Branch and bound over the optional terms, in the order of their columns. */
static void branch(search *z, node at) {
  while (next_is(z, &at, -1)) {
    take_in(z, &at);
  }
  if (at.column == z->d->regressors) {
    consider(z, at.terms, least_rss(z, &at), at.rank);
    return;
  }
  const double bound = score(z, least_rss(z, &at), at.rank);
  if (z->work->visited == NULL && bound > z->best.score + CRITERION_TIE) {
    return;
  }
  const int m = z->d->m;
  const int term = z->plan->term[at.column];
  node without = at;
  without.depth = ++at.depth;
  without.r = z->work->triangles + (size_t)at.depth * m * m;
  for (size_t i = 0, size = (size_t)(m - at.column); i < size; i++) {
    memcpy(without.r + i * m + i, at.r + i * m + i, (size - i) * sizeof(double));
  }
  while (next_is(z, &without, term)) {
    leave_out(z, &without);
  }
  if ((z->plan->margins[term] & ~at.terms) != 0) {
    branch(z, without);
    return;
  }
  at.terms |= (term_set)1 << term;
  while (next_is(z, &at, term)) {
    take_in(z, &at);
  }
  /* The more promising branch goes first, so that its best prunes the other. */
  const int with_first =
      score(z, least_rss(z, &at), at.rank) < score(z, least_rss(z, &without), without.rank);
  branch(z, with_first ? at : without);
  branch(z, with_first ? without : at);
}

static int respects_margins(const subset_plan *plan, term_set terms) {
  for (int t = 0; t < plan->terms; t++) {
    if ((terms >> t & 1U) && (plan->margins[t] & ~terms) != 0) {
      return 0;
    }
  }
  return 1;
}

static void try_candidate(search *z, term_set terms) {
  if (respects_margins(z->plan, terms)) {
    subset_fit(z->d, z->s, z->plan, terms, z->work);
    consider(z, terms, z->work->fit->rss, z->work->fit->rank);
  }
}

/* As step() from the full model: add or drop one term for as long as that helps. */
static void step(search *z) {
  term_set current = ((term_set)1 << z->plan->terms) - 1;
  try_candidate(z, current);
  do {
    current = z->best.terms;
    for (int t = 0; t < z->plan->terms; t++) {
      try_candidate(z, current ^ ((term_set)1 << t));
    }
  } while (current != z->best.terms);
}

candidate subset_search(const design *d, const sample *s, const subset_plan *plan,
                        subset_work *work) {
  search z = {d, s, plan, work, plan->bic ? log(s->n) : 2, {0, 0, 0, INFINITY}};
  work->count = 0;
  if (plan->stepwise) {
    step(&z);
  } else {
    memcpy(work->triangles, s->r, triangle_size(d->m));
    branch(&z, (node){work->triangles, 0, 0, 0, 0});
  }
  return z.best;
}

void subset_fit(const design *d, const sample *s, const subset_plan *plan, term_set terms,
                subset_work *work) {
  for (int j = 0; j < d->regressors; j++) {
    work->use[j] = plan->term[j] < 0 || (terms >> plan->term[j] & 1U);
  }
  regression_fit(d, s, work->use, work->fit);
}
