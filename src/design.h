/* A regression design that stays in the panel's own columns, and the triangles of its rows. */
#ifndef EPISPREAD_DESIGN_H
#define EPISPREAD_DESIGN_H

/* The rows that design_add_rows() folds in at a time. */
#define DESIGN_BLOCK 32

typedef struct {
  int m;                        /* columns: regressors, excluded instruments, then the response */
  int regressors;               /* how many of them are regressors */
  const double *const *columns; /* each as long as the panel; NULL is the intercept */
  const int *endogenous;        /* for each regressor, whether it is instrumented */
  const int *rows;              /* the complete panel rows, from 1, region after region */
  int groups;                   /* regions */
  const int *offsets;           /* region g has rows[offsets[g]] to rows[offsets[g + 1] - 1] */
  int absorb;                   /* whether column 0, the intercept, is absorbed by region */
} design;

/* What a regression needs of its rows. */
typedef struct {
  double *r;       /* the triangle; with absorbed effects, of the rows less their regions' means */
  double *squares; /* the squared norm of each column before any such demeaning */
  double n;        /* rows */
  int regions;     /* regions with rows */
} sample;

static inline double design_value(const design *d, int column, int position) {
  return d->columns[column] ? d->columns[column][d->rows[position] - 1] : 1;
}

/* Adds positions `from` to `to` - 1 of `rows` to R. `block` holds DESIGN_BLOCK * m values. */
void design_add_rows(const design *d, int from, int to, double *r, double *block);

/* Makes a sample of the triangle that s->r holds, which has n rows of one region. */
void sample_of_region(const design *d, sample *s, int n);

/* Adds a region's triangle of n rows to a pooled sample. `work` holds one triangle. */
void sample_add_region(const design *d, sample *s, const double *r, int n, double *work);

/* Adds one pooled sample to another. */
void sample_merge(const design *d, sample *s, const sample *other, double *work);

#endif
