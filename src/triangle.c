/* If [X y] = Q R, then |y - X b| is the length of R (-b, 1), as Q keeps lengths. So R stands for
 * the rows in any regression, and three operations are enough:
 *
 *   - more rows: stack them under R, and reflect them away column by column;
 *   - fewer columns: delete one, and rotate the rows below it back to a triangle;
 *   - solve: back-substitute, after which the last diagonal element squared is the RSS.
 *
 * All are orthogonal, so the error grows with the condition number of X and not with its square. */
#include "triangle.h"

#include <math.h>
#include <string.h>

size_t triangle_size(int m) {
  return (size_t)m * (size_t)m * sizeof(double);
}

/* One reflection that folds column j of `rows` rows of `block` into `row`, which is row j of R. */
static inline void reflect(double *restrict row, int m, int j, double *restrict block, int rows) {
  const size_t end = (size_t)rows * (size_t)m;
  double below = 0;
  for (size_t i = 0; i < end; i += m) {
    below += block[i + j] * block[i + j];
  }
  if (below < NEGLIGIBLE_SQUARE) {
    return;
  }
  const double diagonal = -copysign(sqrt(row[j] * row[j] + below), row[j]);
  const double head = row[j] - diagonal;
  row[j] = diagonal;
  if (j == m - 1) {
    return;
  }
  const double scale = 1 / (diagonal * head);
  for (int k = j + 1; k < m; k++) {
    double product = head * row[k];
    for (size_t i = 0; i < end; i += m) {
      product += block[i + j] * block[i + k];
    }
    product *= scale;
    row[k] += product * head;
    for (size_t i = 0; i < end; i += m) {
      block[i + k] += product * block[i + j];
    }
  }
}

void triangle_add_rows(double *r, int m, double *block, int rows) {
  for (int j = 0; j < m; j++) {
    if (rows == 1) {
      /* The constant lets the compiler drop the loops over rows. */
      reflect(r + (size_t)j * m, m, j, block, 1);
    } else {
      reflect(r + (size_t)j * m, m, j, block, rows);
    }
  }
}

void triangle_merge(double *r, const double *other, int m, int from, double *work) {
  memcpy(work, other, triangle_size(m));
  for (int j = from; j < m; j++) {
    reflect(r + (size_t)j * m, m, j, work + (size_t)from * m, j + 1 - from);
  }
}

void triangle_add_squares(const double *r, int m, double *squares) {
  for (int i = 0; i < m; i++) {
    const double *row = r + (size_t)i * m;
    for (int j = i; j < m; j++) {
      squares[j] += row[j] * row[j];
    }
  }
}

void triangle_delete(double *r, int size, int stride, int j) {
  for (int i = 0; i < size; i++) {
    double *row = r + (size_t)i * stride;
    for (int k = i - 1 > j ? i - 1 : j; k < size - 1; k++) {
      row[k] = row[k + 1];
    }
  }
  /* Givens rotations clear the subdiagonal that the shift left. */
  for (int i = j; i < size - 1; i++) {
    double *upper = r + (size_t)i * stride;
    double *lower = upper + stride;
    const double norm = sqrt(upper[i] * upper[i] + lower[i] * lower[i]);
    if (norm > NEGLIGIBLE_NORM) {
      const double cosine = upper[i] / norm;
      const double sine = lower[i] / norm;
      for (int k = i + 1; k < size - 1; k++) {
        const double rotated = cosine * upper[k] + sine * lower[k];
        lower[k] = cosine * lower[k] - sine * upper[k];
        upper[k] = rotated;
      }
      upper[i] = norm;
    }
    lower[i] = 0;
  }
}

int triangle_reduce(double *r, int m, int count, int *columns, const double *squares) {
  int size = m;
  int rank = 0;
  for (int seen = 0; seen < count; seen++) {
    if (triangle_aliased(r[(size_t)rank * m + rank], squares[columns[rank]])) {
      triangle_delete(r, size--, m, rank);
      memmove(columns + rank, columns + rank + 1, (size_t)(size - rank) * sizeof(int));
    } else {
      rank++;
    }
  }
  return rank;
}

void triangle_solve(const double *r, int stride, int rank, double *solution, double *inverse) {
  for (int i = rank - 1; i >= 0; i--) {
    const double *row = r + (size_t)i * stride;
    double *out = inverse + (size_t)i * stride;
    const double reciprocal = 1 / row[i];
    double rest = row[rank];
    out[i] = reciprocal;
    for (int j = i + 1; j < rank; j++) {
      rest -= row[j] * solution[j];
      double sum = 0;
      for (int k = i + 1; k <= j; k++) {
        sum += row[k] * inverse[(size_t)k * stride + j];
      }
      out[j] = -sum * reciprocal;
    }
    solution[i] = rest / row[i];
  }
}
