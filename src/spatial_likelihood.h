/* The generalised least squares step of the spatial panel likelihood.
 *
 * With B = I - lambda W, T periods and residuals u whose region means are m, the quadratic form is
 *
 *   sum_t |B (u_t - m)|^2 + T (B m)' (I + T phi B B')^-1 (B m).
 *
 * The first, within, part comes from a triangular factor of the demeaned data and their spatial
 * lags; the second, between, part from one banded Cholesky factor. Neither grows with T. */
#ifndef EPISPREAD_SPATIAL_LIKELIHOOD_H
#define EPISPREAD_SPATIAL_LIKELIHOOD_H

#include "spatial_filter.h"

/* Date effects lie along B 1, in the plane of 1 and W 1. These are the data's parts `along` 1 and
 * `across` it in that plane, each `height` rows of the columns of Z and then of W Z, and the same
 * two parts of W 1. The height is 0 if there is no such plane. */
typedef struct {
  int height;
  const double *along, *across, *row_sums;
} date_plane;

/* The data Z have `columns` columns. `rows` and `lagged` stand for Z and W Z, and are `height` by
 * `columns`. If `gram` (from spatial_gram()) is given, their last n rows are the region means
 * times sqrt(T); otherwise there is no random effect. */
typedef struct {
  spatial_weights weights;
  int columns;
  int height;
  const double *rows;
  const double *lagged;
  int gram_band;
  const double *gram;
  date_plane plane;
} spatial_moments;

/* The number of doubles of workspace that spatial_whiten() needs. */
size_t spatial_whiten_size(const spatial_moments *m);

/* Finds the upper triangular R for which |R c|^2 is the quadratic form of u = Z c, at `lambda` and
 * `ratio` = T phi, and writes its last `keep` rows and columns to `triangle`. Returns
 * log |I + ratio B B'|, or +Inf, leaving `triangle` alone, if that matrix cannot be factorised. */
double spatial_whiten(const spatial_moments *m, double lambda, double ratio, int keep,
                      double *triangle, double *work);

#endif
