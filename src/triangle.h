/* Least squares on a triangular factor.
 *
 * The m by m upper triangle R of the QR decomposition of [X y] holds all that a regression needs
 * of its rows. Triangles and blocks are row-major, and the response is the last column. */
#ifndef EPISPREAD_TRIANGLE_H
#define EPISPREAD_TRIANGLE_H

#include <stddef.h>

#include "tolerances.h"

/* The bytes that one triangle takes. */
size_t triangle_size(int m);

/* Adds `rows` rows of m values to R by Householder reflections. Overwrites `block`. */
void triangle_add_rows(double *r, int m, double *block, int rows);

/* Adds the rows of another triangle, from row `from` on, to R. `work` holds one triangle. */
void triangle_merge(double *r, const double *other, int m, int from, double *work);

/* Adds the squared norm of each of the original columns to `squares`. */
void triangle_add_squares(const double *r, int m, double *squares);

/* Deletes column j from a triangle of `size` columns whose rows lie `stride` apart. */
void triangle_delete(double *r, int size, int stride, int j);

/* lm()'s rule, for a column's diagonal element and its squared norm. */
static inline int triangle_aliased(double diagonal, double square) {
  return !(diagonal * diagonal > ALIAS_TOLERANCE_SQUARED * square);
}

/* Deletes, in order, those of the first `count` columns that are aliased. `columns` lists the m
 * columns' positions in `squares` and shrinks with the triangle. Returns how many remain of
 * `count`. */
int triangle_reduce(double *r, int m, int count, int *columns, const double *squares);

/* Solves the leading `rank` columns for column `rank`, and inverts them into `inverse`. */
void triangle_solve(const double *r, int stride, int rank, double *solution, double *inverse);

#endif
