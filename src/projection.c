/* The fit works on cross-products, so that leaving a region out is a subtraction. That is safe
 * here, as there are about twenty columns, each centred in its strata and scaled to unit length. */
#include "projection.h"

#include <R_ext/Lapack.h>
#include <math.h>
#include <string.h>

#include "tolerances.h"

/* LAPACK's workspace, in values for each equation. */
enum { LAPACK_ROOM = 8 };

static size_t column_count(const projection *p) {
  return (size_t)p->controls + 2 * (size_t)p->terms + 1;
}

size_t projection_work_size(const projection *p) {
  const size_t m = column_count(p);
  return (size_t)p->strata * (m + 1) + ((size_t)p->regions + 3) * m * m + (3 + LAPACK_ROOM) * m;
}

/* Each stratum's weighted means, followed by its weight. */
static void find_means(const projection *p, double *means) {
  const size_t m = column_count(p);
  for (size_t i = 0; i < p->rows; i++) {
    double *own = means + (size_t)p->stratum[i] * (m + 1);
    for (size_t j = 0; j < m; j++) {
      own[j] += p->weight[i] * p->columns[j][i];
    }
    own[m] += p->weight[i];
  }
  for (size_t s = 0; s < (size_t)p->strata; s++) {
    double *own = means + s * (m + 1);
    for (size_t j = 0; j < m && own[m] > 0; j++) {
      own[j] /= own[m];
    }
  }
}

/* The cross-products of all rows, and what they lose without each region. A row of weight w in a
 * stratum of weight W takes w W / (W - w) times its products away, as the means move. */
static void add_products(const projection *p, const double *means, double *centred, double *all,
                         double *lost, double *spread) {
  const size_t m = column_count(p);
  for (size_t i = 0; i < p->rows; i++) {
    const double *own = means + (size_t)p->stratum[i] * (m + 1);
    const double w = p->weight[i], others = own[m] - w;
    if (!(others > FULL_LEVERAGE * own[m])) {
      continue;
    }
    for (size_t j = 0; j < m; j++) {
      centred[j] = p->columns[j][i] - own[j];
    }
    double *of_region = lost + (size_t)p->region[i] * m * m;
    const double leaving = own[m] / others;
    for (size_t j = 0; j < m; j++) {
      for (size_t k = 0; k < m; k++) {
        const double product = w * centred[j] * centred[k];
        all[j * m + k] += product;
        of_region[j * m + k] += leaving * product;
      }
    }
    for (size_t k = 0; k < (size_t)p->terms; k++) {
      const double instrument = centred[p->controls + k];
      spread[(size_t)p->region[i] * p->terms + k] += w * instrument * instrument;
    }
  }
}

/* Solves the equations that make the residuals orthogonal to the controls and the instruments.
 * Controls that others determine do not matter, as LAPACK then takes the shortest solution. */
static bool solve(const projection *p, const double *products, const double *scale, double *work,
                  int *pivot, double *estimates) {
  const size_t m = column_count(p), controls = (size_t)p->controls;
  const int size = p->controls + p->terms, one = 1, room = LAPACK_ROOM * (int)m;
  const size_t n = (size_t)size;
  double *system = work, *right = work + m * m;
  for (size_t i = 0; i < n; i++) {
    for (size_t j = 0; j < n; j++) {
      const size_t regressor = j < controls ? j : j + p->terms;
      system[j * n + i] = products[i * m + regressor] * scale[i] * scale[regressor];
    }
    right[i] = products[i * m + m - 1] * scale[i];
    pivot[i] = 0;
  }
  const double tolerance = PROJECTION_RANK;
  int rank = 0, info = 0;
  F77_CALL(dgelsy)
  (&size, &size, &one, system, &size, right, &size, pivot, &tolerance, &rank, right + m, &room,
   &info);
  for (size_t k = 0; k < (size_t)p->terms; k++) {
    estimates[k] = right[controls + k] * scale[controls + p->terms + k];
  }
  return info == 0;
}

bool projection_fit(const projection *p, double *work, int *pivot, double *estimates,
                    double *spread) {
  const size_t m = column_count(p), cells = m * m;
  double *means = work, *all = means + (size_t)p->strata * (m + 1), *lost = all + cells;
  double *rest = lost + (size_t)p->regions * cells, *scale = rest + cells, *centred = scale + m;
  find_means(p, means);
  add_products(p, means, centred, all, lost, spread);
  double total_weight = 0;
  for (size_t s = 0; s < (size_t)p->strata; s++) {
    total_weight += means[s * (m + 1) + m];
  }
  for (size_t j = 0; j < m; j++) {
    const double squares = all[j * m + j];
    scale[j] = squares > PROJECTION_CONSTANT * total_weight ? 1 / sqrt(squares) : 0;
  }
  bool solved = solve(p, all, scale, centred + m, pivot, estimates);
  for (size_t g = 0; solved && g < (size_t)p->regions; g++) {
    for (size_t cell = 0; cell < cells; cell++) {
      rest[cell] = all[cell] - lost[g * cells + cell];
    }
    solved = solve(p, rest, scale, centred + m, pivot, estimates + (g + 1) * p->terms);
  }
  return solved;
}
