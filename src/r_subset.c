#include "r_subset.h"

#include "r_design.h"
#include "r_parallel.h"
#include "r_utils.h"

typedef struct {
  const design *d;
  const subset_plan *plan;
  const sample *pooled; /* or NULL, for one search in each region */
  workspace *workspaces;
  size_t capacity; /* candidates to keep from each search; 0 keeps only the best */
  candidate *found;
  size_t *counts;
} search_job;

static void search_group(R_xlen_t g, int thread, void *context) {
  const search_job *job = context;
  workspace *w = job->workspaces + thread;
  if (job->pooled == NULL) {
    r_region_sample(job->d, (int)g, w);
  }
  w->search.capacity = job->capacity;
  w->search.visited = job->capacity > 0 ? job->found + g * job->capacity : NULL;
  const candidate best =
      subset_search(job->d, job->pooled ? job->pooled : &w->s, job->plan, &w->search);
  job->counts[g] = job->capacity > 0 ? w->search.count : 1;
  if (job->capacity == 0) {
    job->found[g] = best;
  }
}

static SEXP list_candidates(const search_job *job, int searches) {
  R_xlen_t total = 0;
  for (int g = 0; g < searches; g++) {
    total += (R_xlen_t)job->counts[g];
  }
  const char *names[] = {"group", "terms", "rank", "rss", "score", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *group = INTEGER(r_new_vector(result, "group", INTSXP, total));
  int *terms = INTEGER(r_new_vector(result, "terms", INTSXP, total));
  int *rank = INTEGER(r_new_vector(result, "rank", INTSXP, total));
  double *rss = REAL(r_new_vector(result, "rss", REALSXP, total));
  double *score = REAL(r_new_vector(result, "score", REALSXP, total));
  R_xlen_t row = 0;
  for (int g = 0; g < searches; g++) {
    const candidate *c = job->found + g * (job->capacity > 0 ? job->capacity : 1);
    for (size_t i = 0; i < job->counts[g]; i++, row++) {
      group[row] = g + 1;
      terms[row] = (int)c[i].terms;
      rank[row] = c[i].rank;
      rss[row] = c[i].rss;
      score[row] = c[i].score;
    }
  }
  UNPROTECT(1);
  return result;
}

SEXP r_subset_search(SEXP spread_design, SEXP plan, SEXP pooled, SEXP keep, SEXP threads) {
  const design d = r_as_design(spread_design);
  const subset_plan chosen = r_as_plan(plan, &d);
  const int workers = r_thread_count(threads);
  const int together = r_integer(pooled, "pooled");
  const int searches = together ? 1 : d.groups;
  const int capacity = r_integer(keep, "keep");
  const sample all = together ? r_pooled_sample(&d, workers) : r_new_sample(&d);
  search_job job = {&d,
                    &chosen,
                    together ? &all : NULL,
                    r_new_workspaces(&d, chosen.terms, workers),
                    capacity > 0 ? (size_t)capacity : 0,
                    r_scratch((size_t)searches * (capacity > 0 ? capacity : 1), sizeof(candidate)),
                    r_scratch(searches, sizeof(size_t))};
  r_parallel_for(searches, chosen.terms > 15 ? 1 : 256, workers, search_group, &job);
  return list_candidates(&job, searches);
}
