/* With w = x^-d / sum, the derivatives by d are -w u and w (u^2 - var u), where u is log x less its
 * weighted mean. So `weights` holds each pair's x^-d, and then for each source their sum, that mean
 * and that variance. */
#include "count_decay.h"

#include <math.h>
#include <string.h>

enum { SUM, MEAN, VARIANCE, MOMENTS };

void decay_weigh(const count_decay *decay, double power, double *weights) {
  double *moments = weights + decay->pairs;
  memset(moments, 0, MOMENTS * (size_t)decay->regions * sizeof(double));
  for (int i = 0; i < decay->pairs; i++) {
    double *own = moments + MOMENTS * (size_t)decay->from[i];
    const double u = decay->log_x[i];
    weights[i] = i > 0 && u == decay->log_x[i - 1] ? weights[i - 1] : exp(-power * u);
    own[SUM] += weights[i];
    own[MEAN] += weights[i] * u;
    own[VARIANCE] += weights[i] * u * u;
  }
  for (size_t source = 0; source < (size_t)decay->regions; source++) {
    double *own = moments + MOMENTS * source;
    own[MEAN] /= own[SUM];
    own[VARIANCE] = own[VARIANCE] / own[SUM] - own[MEAN] * own[MEAN];
  }
}

void decay_gather(const count_decay *decay, const double *weights, int g, decay_imports *imports) {
  const int target = decay->region[g];
  memset(imports, 0, (size_t)decay->times * sizeof *imports);
  for (int i = decay->into[target]; i < decay->into[target + 1]; i++) {
    const int source = decay->from[i];
    const double *own = weights + decay->pairs + MOMENTS * (size_t)source;
    const double w = weights[i] / own[SUM], u = decay->log_x[i] - own[MEAN];
    const double slope = -w * u, curvature = w * (u * u - own[VARIANCE]);
    const int end = decay->held[source + 1];
    for (int k = decay->held[source]; k < end; k++) {
      decay_imports *cell = imports + decay->held_time[k];
      const double count = decay->held_count[k];
      cell->value += w * count;
      cell->slope += slope * count;
      cell->curvature += curvature * count;
    }
  }
}
