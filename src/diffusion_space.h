/* The coordinates in which a diffusion curve is fitted.
 *
 * They make the valleys of the objective nearly straight, and turn its open ends into faces of a
 * box that the solver can reach. Coordinate j stands for coefficient j; m has none. */
#ifndef EPISPREAD_DIFFUSION_SPACE_H
#define EPISPREAD_DIFFUSION_SPACE_H

#include "diffusion_curve.h"

typedef enum {
  AXIS_PLAIN,
  AXIS_DAY,    /* plain, with a kink at each observed time */
  AXIS_PERIOD, /* plain, with many minima */
  AXIS_LOG,
  AXIS_SHOCK, /* log(2 + c), and of nu */
  AXIS_POWER, /* log(1 + 1 / A): Bemmaor's ridge ends at 0 */
  AXIS_SLOPE, /* for p: the log of F'(0), which is log p when A = 1 and finite along the ridge */
  AXIS_RATE,  /* for q: p + q */
  AXIS_AMPLITUDE, /* for alpha1: that of the season, with a sign, so that its disc is a box */
  AXIS_PHASE      /* for alpha2 */
} axis_kind;

typedef struct {
  const diffusion_curve *curve;
  size_t k;
  axis_kind axes[DIFFUSION_MAX_TERMS];
  double lower[DIFFUSION_MAX_TERMS], upper[DIFFUSION_MAX_TERMS];
  const double *coef_lower, *coef_upper;
} diffusion_space;

/* A pair (p, q) with bounds of the user's has the coordinates log p and q, where they are a box. */
void diffusion_space_init(diffusion_space *space, const diffusion_curve *curve, const double *lower,
                          const double *upper);

/* Coefficients outside their bounds are first moved inside. */
void diffusion_to_space(const diffusion_space *space, const double *coef, double *x);

/* False if p is too small or too large to work with. */
bool diffusion_from_space(const diffusion_space *space, const double *x, double *coef);

/* Turns the derivatives from diffusion_shape() into derivatives by the coordinates. */
void diffusion_chain_rule(const diffusion_space *space, const double *x, const double *coef,
                          double *shape);

#endif
