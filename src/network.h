/* Measures of the links between regions. */
#ifndef EPISPREAD_NETWORK_H
#define EPISPREAD_NETWORK_H

#include <stddef.h>

/* For each of `regions`, its number of neighbours and their numbers, which count from 1. */
typedef struct {
  size_t regions;
  const int *degrees;
  const int *const *neighbours;
} border_graph;

/* Fills `orders` with the fewest borders between region `from`, which counts from 0, and every
 * region, by a breadth-first search. Those beyond `furthest` are infinite. `queue` is workspace for
 * a value a region. */
void network_orders(const border_graph *graph, size_t from, double furthest, size_t *queue,
                    double *orders);

/* Fills `order` with the regions, counted from 0, so that neighbours stay close (Cuthill and McKee
 * 1969). Each connected part is searched from the first of its regions in `starts`, which lists all
 * regions and counts from 1. `marks` is workspace for a value a region, and is 0 on entry. */
void network_band_order(const border_graph *graph, const int *starts, int *marks, size_t *order);

/* An orthonormal `basis` of at most `most` vectors of length `n`, and the `images` of those vectors
 * under a matrix, each n by `most`. `most` is from 1 to `n`. */
typedef struct {
  size_t n, most;
  double *basis, *images;
} krylov_space;

/* Builds the Krylov basis of an n by n `matrix` by Arnoldi's method, and returns its
 * size. `poll` lets an interrupt through, and may not return. */
size_t network_krylov(const double *matrix, void (*poll)(void), const krylov_space *space);

/* Fills `projected`, `size` by `size`, with the matrix in that basis. */
void network_project(const krylov_space *space, size_t size, double *projected);

#endif
