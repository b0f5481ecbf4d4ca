#include "network.h"

#include <math.h>

#include "lsq.h"

/* A basis is complete once a new vector has no more than this share of its length outside it. */
#define NOTHING_NEW 1e-12

void network_orders(const border_graph *graph, size_t from, double furthest, size_t *queue,
                    double *orders) {
  for (size_t region = 0; region < graph->regions; region++) {
    orders[region] = INFINITY;
  }
  orders[from] = 0;
  queue[0] = from;
  size_t reached = 1;
  for (size_t next = 0; next < reached && orders[queue[next]] < furthest; next++) {
    const size_t region = queue[next];
    for (int k = 0; k < graph->degrees[region]; k++) {
      const size_t neighbour = (size_t)graph->neighbours[region][k] - 1;
      if (isinf(orders[neighbour])) {
        orders[neighbour] = orders[region] + 1;
        queue[reached++] = neighbour;
      }
    }
  }
}

/* Lists in `part` the regions that can be reached from `start`, nearest first, and returns their
 * number. It gives them the mark `walk`, which must be new to them. */
static size_t breadth_first(const border_graph *graph, size_t start, int walk, int *marks,
                            size_t *part) {
  size_t reached = 1;
  part[0] = start;
  marks[start] = walk;
  for (size_t next = 0; next < reached; next++) {
    for (int k = 0; k < graph->degrees[part[next]]; k++) {
      const size_t neighbour = (size_t)graph->neighbours[part[next]][k] - 1;
      if (marks[neighbour] < walk) {
        marks[neighbour] = walk;
        part[reached++] = neighbour;
      }
    }
  }
  return reached;
}

void network_band_order(const border_graph *graph, const int *starts, int *marks, size_t *order) {
  enum { WALKS = 3 };
  size_t placed = 0;
  for (size_t i = 0; i < graph->regions; i++) {
    size_t start = (size_t)starts[i] - 1, size = 0;
    /* A walk ends at the edge of the map, which is the best place to start the next. */
    for (int walk = 1; walk <= WALKS && marks[start] < walk; walk++) {
      size = breadth_first(graph, start, walk, marks, order + placed);
      start = order[placed + size - 1];
    }
    placed += size;
  }
}

static void add_multiple(double factor, const double *x, size_t n, double *sum) {
  for (size_t i = 0; i < n; i++) {
    sum[i] += factor * x[i];
  }
}

/* Makes vector number `size` of the basis from the image of the one before it, unless that lies
 * within the basis. The second pass of Gram-Schmidt removes the rounding error of the first. */
static int extend_basis(const krylov_space *space, size_t size) {
  const size_t n = space->n;
  const double *image = space->images + (size - 1) * n;
  double *vector = space->basis + size * n;
  for (size_t i = 0; i < n; i++) {
    vector[i] = image[i];
  }
  for (int pass = 0; pass < 2; pass++) {
    for (size_t j = 0; j < size; j++) {
      add_multiple(-lsq_dot(space->basis + j * n, vector, n), space->basis + j * n, n, vector);
    }
  }
  const double length = sqrt(lsq_dot(vector, vector, n));
  if (length <= NOTHING_NEW * sqrt(lsq_dot(image, image, n))) {
    return 0;
  }
  for (size_t i = 0; i < n; i++) {
    vector[i] /= length;
  }
  return 1;
}

size_t network_krylov(const double *matrix, void (*poll)(void), const krylov_space *space) {
  const size_t n = space->n;
  /* The start is positive and uneven, so that no symmetry hides the dominant eigenvector from it.
   */
  for (size_t i = 0; i < n; i++) {
    space->basis[i] = sqrt((double)(i + 1) / ((double)n * (double)(n + 1) / 2));
  }
  size_t size = 0;
  do {
    poll();
    double *image = space->images + size * n;
    for (size_t i = 0; i < n; i++) {
      image[i] = 0;
    }
    for (size_t j = 0; j < n; j++) {
      add_multiple(space->basis[size * n + j], matrix + j * n, n, image);
    }
    size++;
  } while (size < space->most && extend_basis(space, size));
  return size;
}

void network_project(const krylov_space *space, size_t size, double *projected) {
  const size_t n = space->n;
  for (size_t j = 0; j < size; j++) {
    for (size_t i = 0; i < size; i++) {
      projected[j * size + i] = lsq_dot(space->basis + i * n, space->images + j * n, n);
    }
  }
}
