/* Diffusion curves and their derivatives.
 *
 * Coefficients are ordered: m; the curve's own (lambda, eta; p, q; or pc, qc, p, q); those of each
 * part of the intervention; and last Bemmaor's A or Richards's nu. */
#ifndef EPISPREAD_DIFFUSION_CURVE_H
#define EPISPREAD_DIFFUSION_CURVE_H

#include <stdbool.h>
#include <stddef.h>

enum { DIFFUSION_MAX_TERMS = 40 };

typedef enum {
  CURVE_LOGISTIC,
  CURVE_GOMPERTZ,
  CURVE_BASS,
  CURVE_BEMMAOR,
  CURVE_DMP,
  CURVE_RICHARDS
} curve_kind;

/* Their coefficients: c, a, b; c, a, d; s, alpha1, alpha2; xi; xi before, tau, xi after. */
typedef enum {
  PART_RECTANGULAR,
  PART_EXPONENTIAL,
  PART_SEASONAL,
  PART_COVARIATE,
  PART_CHANGE
} part_kind;

typedef struct {
  curve_kind kind;
  size_t n, n_parts;
  const int *parts;         /* each a part_kind */
  const double *time;       /* n */
  const double *covariates; /* n for each covariate: its standardised values, cumulated */
  size_t knots;             /* for a changepoint: the times of the fitted series, from its start, */
  const double *knot_time, *knot_clock; /* and the cumulated covariate at them */
  bool forward;                         /* in a fit, the clock must not run backwards */
} diffusion_curve;

/* The position of a part's first coefficient. `part` = n_parts gives the position after them. */
size_t diffusion_part_offset(const diffusion_curve *curve, size_t part);

size_t diffusion_term_count(const diffusion_curve *curve);

/* The number of (p, q) pairs. Pair i is at 1 + 2 i. */
size_t diffusion_pair_count(const diffusion_curve *curve);

/* Fills the n by k matrix `out`: first the curve with m = 1, then its derivatives by the other
 * coefficients. For a pair (p, q) they are by log p and p + q, which stay well scaled however small
 * p is. `work` holds 2 n. False if the coefficients are outside the curve's domain. */
bool diffusion_shape(const diffusion_curve *curve, const double *coef, double *out, double *work);

/* The curve itself, and its n by k Jacobian by the coefficients as they are reported. */
bool diffusion_evaluate(const diffusion_curve *curve, const double *coef, double *value,
                        double *jacobian, double *work);

#endif
