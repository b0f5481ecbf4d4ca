#include "reproduction.h"

#include <Rmath.h>
#include <math.h>

#include "series.h"

double scaled_gamma_quantile(double p, double shape, double scale) {
  return Rf_qgamma(p, shape / scale, 1, 1, 0) * scale;
}

double scale_for_interval(double scale, double df, double level) {
  const double p = (1 + level) / 2;
  const double widening = Rf_qt(p, fmax(df, 1), 1, 0) / Rf_qnorm5(p, 0, 1, 1, 0);
  return scale * (widening * widening);
}

void reproduction_widen(const reproduction_study *study, const double *errors, double *totals,
                        const reproduction_posterior *posterior) {
  const double reach = fmin(study->mean_generation / study->period, 1);
  const double critical = Rf_qnorm5((1 + study->level) / 2, 0, 1, 1, 0);
  series_totals(errors, study->n, totals);
  for (size_t t = 0; t < study->n; t++) {
    const double error = series_window(totals, t, study->window);
    if (error > 0 && posterior->cases[t] > 0 && posterior->low[t] > 0) {
      const double relative = reach * fmin(error / posterior->cases[t], 1);
      const double estimate = posterior->estimate[t], margin = critical * relative;
      posterior->low[t] = estimate * exp(-hypot(log(posterior->low[t] / estimate), margin));
      posterior->high[t] = estimate * exp(hypot(log(posterior->high[t] / estimate), margin));
      posterior->error[t] = hypot(posterior->error[t], relative * estimate);
    }
  }
}
