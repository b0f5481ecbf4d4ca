#include "r_network.h"

#include "network.h"
#include "r_utils.h"

static border_graph as_graph(SEXP neighbours) {
  if (TYPEOF(neighbours) != VECSXP) {
    r_abort("`neighbours` must be a list.");
  }
  const int regions = Rf_length(neighbours);
  int *degrees = r_scratch((size_t)regions, sizeof(int));
  const int **lists = (const int **)r_scratch((size_t)regions, sizeof(int *));
  for (int region = 0; region < regions; region++) {
    lists[region] = r_integers(VECTOR_ELT(neighbours, region), ANY_LENGTH, "neighbours");
    degrees[region] = Rf_length(VECTOR_ELT(neighbours, region));
    for (int k = 0; k < degrees[region]; k++) {
      if (lists[region][k] < 1 || lists[region][k] > regions) {
        r_abort("`neighbours` must lie between 1 and %d.", regions);
      }
    }
  }
  return (border_graph){.regions = (size_t)regions, .degrees = degrees, .neighbours = lists};
}

SEXP r_border_orders(SEXP neighbours, SEXP from, SEXP furthest) {
  const border_graph graph = as_graph(neighbours);
  const int start = r_integer(from, "from");
  const double limit = r_double(furthest, "furthest");
  if (start < 1 || (size_t)start > graph.regions) {
    r_abort("`from` must be the number of a region.");
  }
  size_t *queue = r_scratch(graph.regions, sizeof(size_t));
  SEXP orders = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)graph.regions));
  network_orders(&graph, (size_t)start - 1, limit, queue, REAL(orders));
  UNPROTECT(1);
  return orders;
}

SEXP r_band_order(SEXP neighbours, SEXP starts) {
  const border_graph graph = as_graph(neighbours);
  const int n = (int)graph.regions;
  const int *first = r_integers(starts, n, "starts");
  for (int i = 0; i < n; i++) {
    if (first[i] < 1 || first[i] > n) {
      r_abort("`starts` must lie between 1 and %d.", n);
    }
  }
  int *marks = r_scratch(graph.regions, sizeof(int));
  size_t *order = r_scratch(graph.regions, sizeof(size_t));
  network_band_order(&graph, first, marks, order);
  SEXP result = Rf_allocVector(INTSXP, n);
  for (int i = 0; i < n; i++) {
    INTEGER(result)[i] = (int)order[i] + 1;
  }
  return result;
}

SEXP r_krylov_projection(SEXP matrix, SEXP most) {
  const int n = Rf_isMatrix(matrix) ? Rf_nrows(matrix) : 0, asked = r_integer(most, "most");
  if (n < 1 || asked < 1) {
    r_abort("A projection needs a matrix with rows, and a basis of one vector or more.");
  }
  const double *values = r_doubles(matrix, (R_xlen_t)n * n, "matrix");
  const size_t vectors = (size_t)(asked < n ? asked : n);
  const krylov_space space = {.n = (size_t)n,
                              .most = vectors,
                              .basis = r_scratch((size_t)n * vectors, sizeof(double)),
                              .images = r_scratch((size_t)n * vectors, sizeof(double))};
  const size_t size = network_krylov(values, R_CheckUserInterrupt, &space);
  SEXP projected = PROTECT(Rf_allocMatrix(REALSXP, (int)size, (int)size));
  network_project(&space, size, REAL(projected));
  UNPROTECT(1);
  return projected;
}
