#include "shock_likelihood.h"

#include <string.h>

#include "negbin_density.h"

/* The size is 1 / (exp(q) - 1), and this is its derivative by q. */
static double size_by_q(double size) {
  return -size * (size + 1);
}

/* Turns a density's derivatives by its mean and log size into those by eta and q. */
static void keep_derivatives(shock_row *row, const negbin_point *at, bool observed) {
  const double mean = row->mean, log_size_by_q = -(row->size + 1);
  row->by_eta = mean * at->by_mu;
  row->by_q = at->by_tau * log_size_by_q;
  if (observed) {
    row->eta_eta = mean * mean * at->mu_mu - row->by_eta;
    row->eta_q = mean * at->mu_tau * log_size_by_q;
    row->q_q = at->tau_tau * log_size_by_q * log_size_by_q + at->by_tau * size_by_q(row->size);
  } else {
    /* The expected information of a log size has no closed form. This one is right for a large
     * size and for a small mean, and the observed one stands in where that is more. */
    const double of_log_size = mean * mean / (2 * (mean + row->size) * (mean + row->size + 1));
    row->eta_eta = mean * mean * at->expected;
    row->eta_q = 0;
    row->q_q = fmax(of_log_size, at->tau_tau) * log_size_by_q * log_size_by_q;
  }
}

double shock_filter(const shock_law *law, shock_row *rows, size_t n, bool observed) {
  double value = 0;
  shock known = {0, 0};
  for (shock_row *row = rows; row < rows + n; row++) {
    row->correlation = row == rows ? 0 : shock_correlation(law, row->gap);
    const shock before = shock_ahead(known, row->correlation);
    row->mean = row->mu * exp(before.level);
    row->size = shock_size(law, before);
    known = row->after = shock_after(law, before, row->size, row->mean, row->y);
    const negbin_size size = negbin_size_of(row->size);
    const negbin_point at = negbin_at(row->y, row->mean, &size);
    value += at.value;
    keep_derivatives(row, &at, observed);
  }
  return value;
}

/* How a count's update changes with eta and q. It raises the level by log(shape / rate), where the
 * shape is size + y and the rate size + mean, and leaves the variance log(1 + 1 / shape). */
typedef struct {
  double gain; /* minus the derivative of the level by eta */
  double level_by_q, left_by_q;
} update_slopes;

static update_slopes update_slopes_of(const shock_row *row) {
  const double shape = row->size + row->y, rate = row->size + row->mean;
  const double by_q = size_by_q(row->size);
  return (update_slopes){row->mean / rate, by_q * (row->mean - row->y) / (shape * rate),
                         -by_q / (shape * (shape + 1))};
}

/* Takes the second derivatives of the update off a row's weights. The likelihood of the later rows
 * has the derivatives `by_level` and `by_explained` by what the update leaves. */
static void add_update_curvature(shock_row *row, const update_slopes *update, double by_level,
                                 double by_explained) {
  const double shape = row->size + row->y, rate = row->size + row->mean;
  const double by_q = size_by_q(row->size), size_curvature = -(2 * row->size + 1);
  const double level_curvature =
      update->level_by_q * (size_curvature - by_q * (shape + rate) / (shape * rate));
  const double left_curvature =
      update->left_by_q * (size_curvature + update->left_by_q * (2 * shape + 1));
  row->eta_eta += by_level * update->gain * row->size / rate;
  row->eta_q -= by_level * update->gain * by_q / rate;
  row->q_q -= by_level * level_curvature - by_explained * left_curvature;
}

void shock_look_back(shock_row *rows, size_t n, bool observed) {
  double by_level = 0, by_explained = 0;
  for (size_t i = n; i-- > 0;) {
    shock_row *row = rows + i;
    const update_slopes update = update_slopes_of(row);
    if (observed) {
      add_update_curvature(row, &update, by_level, by_explained);
    }
    row->by_log_mu = row->by_eta - by_level * update.gain;
    row->by_level = row->by_log_mu + by_level;
    row->by_variance = row->by_q + by_level * update.level_by_q - by_explained * update.left_by_q;
    row->by_law = row->by_variance + by_explained;
    const double rho = row->correlation;
    by_level = rho * row->by_level;
    by_explained = rho * ((1 - rho) * row->by_level / 2 - rho * row->by_variance);
  }
}

/* The first or second derivative of a row's correlation by the persistence. */
static double correlation_slope(const shock_law *law, int gap, int order) {
  if (gap <= order) {
    return gap == order ? gap : 0;
  }
  return (order == 1 ? gap : (double)gap * (gap - 1)) * pow(law->persistence, gap - order);
}

static double *cell(const shock_slopes *s, double *information, size_t i, size_t j) {
  return information + (i > j ? i * s->m + j : j * s->m + i);
}

/* The information from the products of the persistence with what the `previous` row left. */
static void add_step_curvature(const shock_slopes *s, const shock_row *row, shock previous,
                               double *information) {
  const double rho = row->correlation, rho_slope = correlation_slope(&s->law, row->gap, 1);
  const double with_explained = (0.5 - rho) * row->by_level - 2 * rho * row->by_variance;
  for (size_t j = 0; j < s->m; j++) {
    const double explained = j - s->phi < 2 ? s->explained[j - s->phi] : 0;
    const double mixed = rho_slope * (row->by_level * s->level[j] + with_explained * explained);
    *cell(s, information, s->phi, j) -= j == s->phi ? 2 * mixed : mixed;
  }
  const double by_rho = row->by_level * previous.level + with_explained * previous.explained;
  const double rho_rho = -(row->by_level + 2 * row->by_variance) * previous.explained;
  *cell(s, information, s->phi, s->phi) -=
      rho_rho * rho_slope * rho_slope + by_rho * correlation_slope(&s->law, row->gap, 2);
}

/* The information from the products of the derivatives of eta and of q. */
static void add_products(const shock_slopes *s, const shock_row *row, const double q[2],
                         double *information) {
  for (size_t i = 0; i < s->m; i++) {
    const double weighted = row->eta_eta * s->eta[i];
    for (size_t j = 0; j <= i; j++) {
      information[i * s->m + j] += weighted * s->eta[j];
    }
  }
  for (size_t k = 0; k < 2; k++) {
    const size_t i = s->phi + k;
    for (size_t j = 0; s->observed && j < s->m; j++) {
      *cell(s, information, i, j) += row->eta_q * q[k] * s->eta[j] * (i == j ? 2 : 1);
    }
    for (size_t l = 0; l <= k; l++) {
      information[i * s->m + s->phi + l] += row->q_q * q[k] * q[l];
    }
  }
}

void shock_advance(shock_slopes *s, const shock_row *row, const shock_row *previous,
                   double *information) {
  const size_t tau = s->phi + 1;
  const shock known = previous != NULL ? previous->after : (shock){0, 0};
  if (previous == NULL) {
    memset(s->level, 0, s->m * sizeof(double));
    s->explained[0] = s->explained[1] = 0;
  } else if (information != NULL && s->observed) {
    add_step_curvature(s, row, known, information);
  }
  /* The derivatives of shock_ahead(). */
  const double rho = row->correlation;
  const double rho_slope = previous != NULL ? correlation_slope(&s->law, row->gap, 1) : 0;
  for (size_t j = 0; j < s->m; j++) {
    s->level[j] *= rho;
  }
  const double law_slope[2] = {0, s->law_by_tau};
  double q[2];
  for (size_t k = 0; k < 2; k++) {
    s->level[s->phi + k] += rho * (1 - rho) * s->explained[k] / 2;
    q[k] = law_slope[k] - rho * rho * s->explained[k];
  }
  s->level[s->phi] += rho_slope * (known.level + (0.5 - rho) * known.explained);
  q[0] -= 2 * rho * rho_slope * known.explained;
  /* The derivatives of shock_after(). */
  const update_slopes update = update_slopes_of(row);
  for (size_t j = 0; j < s->m; j++) {
    s->eta[j] += s->level[j];
    s->level[j] -= update.gain * s->eta[j];
  }
  for (size_t k = 0; k < 2; k++) {
    s->level[s->phi + k] += update.level_by_q * q[k];
    s->explained[k] = law_slope[k] - update.left_by_q * q[k];
    s->score[k] = row->by_eta * s->eta[s->phi + k] + row->by_q * q[k];
  }
  if (information != NULL) {
    add_products(s, row, q, information);
  }
  if (information != NULL && s->observed) {
    information[tau * s->m + tau] += row->by_law * s->law_by_tau * (1 + s->law_by_tau);
  }
}
