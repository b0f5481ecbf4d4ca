#include "design.h"

#include <string.h>

#include "triangle.h"

void design_add_rows(const design *d, int from, int to, double *r, double *block) {
  for (int start = from; start < to; start += DESIGN_BLOCK) {
    const int rows = to - start < DESIGN_BLOCK ? to - start : DESIGN_BLOCK;
    for (int j = 0; j < d->m; j++) {
      for (int i = 0; i < rows; i++) {
        block[(size_t)i * d->m + j] = design_value(d, j, start + i);
      }
    }
    triangle_add_rows(r, d->m, block, rows);
  }
}

void sample_of_region(const design *d, sample *s, int n) {
  memset(s->squares, 0, (size_t)d->m * sizeof(double));
  triangle_add_squares(s->r, d->m, s->squares);
  s->n = n;
  s->regions = 1;
}

void sample_add_region(const design *d, sample *s, const double *r, int n, double *work) {
  if (n == 0) {
    return;
  }
  /* Row 0 belongs to the intercept, so the rows below it are the triangle of the demeaned data. */
  triangle_merge(s->r, r, d->m, d->absorb, work);
  triangle_add_squares(r, d->m, s->squares);
  s->n += n;
  s->regions++;
}

void sample_merge(const design *d, sample *s, const sample *other, double *work) {
  triangle_merge(s->r, other->r, d->m, d->absorb, work);
  for (int j = 0; j < d->m; j++) {
    s->squares[j] += other->squares[j];
  }
  s->n += other->n;
  s->regions += other->regions;
}
