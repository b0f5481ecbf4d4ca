/* Tolerances and limits of the numerical code, each with its source. A value that is called a
 * choice has no theory behind it; the tests against lm(), deSolve and the published fits hold it
 * in place. Machine precision, eps, is 2.2e-16, and doubles end near 1e-308 and 1e308. */
#ifndef EPISPREAD_TOLERANCES_H
#define EPISPREAD_TOLERANCES_H

/* Linear least squares. */

/* lm()'s `tol`: a column is aliased when the earlier ones leave less than this share of its norm.
 * The triangles compare squares. */
#define ALIAS_TOLERANCE 1e-7
#define ALIAS_TOLERANCE_SQUARED 1e-14
/* A reflection or rotation is skipped below these, where dividing by the square could overflow. */
#define NEGLIGIBLE_SQUARE 1e-290
#define NEGLIGIBLE_NORM 1e-145
/* A fit is exact when its residuals are under 1e-13 of the response, some hundreds of eps. The
 * second value keeps the logarithm of a zero response finite. */
#define EXACT_FIT_SHARE 1e-26
#define LEAST_RSS 1e-300
/* Criteria closer than this are equal: about sqrt(eps), as in all.equal(). */
#define CRITERION_TIE 1e-8

/* Effects for regions and dates. */

/* A pivot of the dates' system is 0 below this share of the most rows on a date. A true one is a
 * sum of shares of whole rows, and far larger (a choice). */
#define CONNECTED_SHARE 1e-9

/* Nonlinear least squares. */

/* Stands for a residual outside the domain: its square is just finite. */
#define INFEASIBLE_RESIDUAL 1e150
/* A trial point is level with the present one within this share of the tolerance (a choice). */
#define LEVEL_SHARE 1e-3
/* Added to the diagonal of J'J, times the sum of squares: Marquardt's scaling needs it positive. */
#define CURVATURE_FLOOR 1e-12
/* Crossing a kink must gain this many tolerances, or two smooth pieces could swap for ever. */
#define KINK_GAIN 10
#define MAX_KINK_ROUNDS 200
/* The first steps of a scan, with the days held, need only find the valley (a choice). */
#define HELD_ITERATIONS 4
#define HELD_TOLERANCE 1e-2

/* Curves. */

/* Below this, 1 - exp(-x) would lose three digits, and the slower expm1() is used. */
#define EXPM1_BELOW 1e-3
/* Below this, three terms of the series of (1 - exp(-x)) / x are exact to x^3 / 24, or 4e-14. */
#define SERIES_BELOW 1e-4
/* The square of exp() of this is still finite. */
#define LARGEST_EXPONENT 300
/* Above this power, D^A would lose two digits unless log D comes from log1p(). */
#define LOG1P_POWER 100
/* Each rotation of an angle adds an eps of error, so sin and cos are called afresh this often. */
#define ROTATIONS 32
/* A clock that stands still can seem to go back by this share of the time: about sqrt(eps). */
#define CLOCK_ROUNDING 1e-8
/* Below this the variance of p would underflow. */
#define SMALLEST_P 1e-150
/* Beyond exp(25), or 7e10, times p + q, that sum keeps under five digits when taken from p and q.
 */
#define LARGEST_LOG_SHARE 25
/* Rates run from one at which a curve is straight over the series to one at which it is a step
 * between two observations, as exp(-50) is far below eps. The slope at 0 may be steeper still. */
#define SLOWEST_RATE 1e-6
#define FASTEST_RATE 50
#define STEEPEST_SLOPE 1e3

/* The shape of a series. bench/diffusion-flags.R measures these choices. */

/* The fall that shows a peak, in standard errors of the difference of two windows. */
#define PEAK_EVIDENCE 2
/* Added to the counts before their logarithm, as a share of the highest window's mean. */
#define PEAK_FLOOR 0.02
/* The median size of a second difference of standard normal noise: sqrt(6) times its quartile. */
#define MEDIAN_SECOND_DIFFERENCE 1.652
/* More scatter than this in the logarithms is days without a report, which the medians remove. */
#define MOST_SCATTER 0.7
/* A dip between waves: its depth as a share of the lower rim, that rim as a share of the top, and
 * its depth in Poisson standard deviations. */
#define DIP_DEPTH 0.6
#define DIP_RIM 0.15
#define DIP_EVIDENCE 4

/* Differential equations. */

/* Relative error of a step: below the gains that the solver's last steps must be able to see. */
#define ODE_TOLERANCE 1e-10
/* Shares of a population can be minute and still grow, so only relative error counts. */
#define ODE_NO_ABSOLUTE_TOLERANCE 1e-100
/* Ends a stiff trial point; an ordinary day takes a few steps. */
#define ODE_MAX_STEPS 100000

/* The negative-binomial likelihood. */

/* Above the upper limit the counts are Poisson to within rounding error. */
#define LEAST_THETA 1e-4
#define MOST_THETA 1e6
/* From here on, five terms of Stirling's series and its derivatives are exact to 1e-13. */
#define STIRLING_FROM 10
#define COUNT_ITERATIONS 500
/* The gain in log-likelihood that a step promises is the squared distance to the maximum in
 * standard errors. Below the first, for each row, Newton's method takes over from scoring (a
 * choice). A Newton step from below the second lands within rounding of the maximum. Rounding can
 * stop the steps sooner, and within the third, a hundredth of a standard error, a fit has
 * converged. */
#define NEWTON_GAIN 0.02
#define LAST_GAIN 1e-8
#define CONVERGED_GAIN 1e-4
/* A fit from another start must gain this much to be another optimum, and not the same one. With
 * random effects the objective is approximate, and it must gain more. */
#define OTHER_OPTIMUM 1e-2
#define OTHER_RANDOM_OPTIMUM 0.5
/* Further starts give a part of the mean a peak at one of so many places, by a log multiplier with
 * this standard deviation. They use so many of its terms, in fits of up to so many rows: the other
 * optima rest on a few rows, which a large panel outweighs (choices). */
#define SEARCHED_PEAKS 9
#define START_TILT 3
#define MOST_SEARCHED_TERMS 8
#define MOST_SEARCHED_ROWS 5000
/* A further start gives up if it is behind after so many steps, or in a larger fit by this much for
 * each row. A mirror image keeps this far from 0 and 1 (choices). */
#define RIVAL_STEPS 40
#define FAR_BEHIND 0.1
#define MIRROR_MARGIN 0.03
/* With shocks that persist, a search starts from this theta (a choice). */
#define STARTING_THETA 10
/* Another optimum is as good within half the 95% point of chi-squared, or within the second for
 * each row, which a shock that is not quite gamma can account for. It tells another story if its
 * persistence differs by this much (a choice). */
#define AS_GOOD 1.92
#define AS_GOOD_A_ROW 0.005
#define OTHER_PERSISTENCE 0.2
/* A Cholesky pivot under this share of its diagonal has fewer than five digits left. */
#define PIVOT_TOLERANCE 1e-11
/* A parameter with less information than this does not move the likelihood. */
#define NEGLIGIBLE_INFORMATION 1e-6
/* Steps of log theta, factors on a variance and steps of the shocks' persistence beyond which no
 * quadratic holds (choices). */
#define LONGEST_THETA_STEP 2
#define LONGEST_VARIANCE_STEP 10
#define LONGEST_PERSISTENCE_STEP 0.5
/* At 1 a shock would be a region's own level, which its coefficients already hold. */
#define MOST_PERSISTENCE 0.97
/* In a short series a shock must also have room to come and go so many times (a choice). */
#define LEAST_SHOCKS 5
/* Below this, t has no variance, and Satterthwaite's formula is no guide. */
#define LEAST_DF 2
/* Random effects of this variance are all 0 to three decimals. Changes of a variance are relative
 * to it plus the second value, so that one on its way to 0 arrives. */
#define LEAST_VARIANCE 1e-7
#define SMALL_VARIANCE 1e-2
#define VARIANCE_TOLERANCE 1e-5
/* A variance creeps if its update is within this factor of the last, while the coefficients have
 * less than this gain left for each row (choices). */
#define CREEPING 0.7
#define SETTLED_GAIN 1e-6
/* Far from the maximum, a step keeps this share of a baseline if shocks persist (a choice). */
#define KEPT_BASELINE 0.2

/* Where the observed information is almost singular, the variances can cycle. If they still change
 * by this share after so many steps, the fit goes on with the expected information. */
#define CYCLING_CHANGE 0.1
#define PATIENT_ITERATIONS 60
/* exp(-30) is 1e-13: the effect of a region without cases stops there, and so does a decay. */
#define LARGEST_EFFECT 30
/* Armijo's rule: a step is halved until it delivers this share of its promise. */
#define SUFFICIENT_GAIN 0.25
#define MAX_HALVINGS 40
/* A baseline stays above this share of its start, so that no mean is 0. */
#define LEAST_SHARE 5e-9
/* If terms multiply it, the search goes on with a bound that is lower by this factor. */
#define MULTIPLIED_BOUND 1e-90

/* Counts around a curve. */

/* The difference of two shares of a total is rounding error below this, some tens of eps. */
#define LEAST_INCREMENT 1e-14
/* A Newton step of this length leaves an error of its square, and in the likelihood of 1e-12. */
#define SCALE_TOLERANCE 1e-3
#define SCALE_ITERATIONS 60
/* Within this share of its mean a count's deviance is lost to rounding, and Pearson's is exact to
 * that share. */
#define NEAR_MEAN 1e-4
/* The curve and theta are all but orthogonal, so fitting them in turn takes a few rounds, and
 * what a change in log theta leaves to gain is under its square over this squared (a choice). */
#define THETA_ROUNDS 12
#define THETA_SLACK 30

/* Forecasts. Their constants are in R/forecast-constants.R. */

/* Keeps a sum of counts or weights from being 0 where it divides. */
#define FORECAST_TINY 1e-9
/* The negative binomial of a few cases is left out below this mixture weight. Its overdispersion
 * stays between these bounds, and the search for a quantile ends at this count. */
#define FEW_CASES_LEAST_WEIGHT 0.1
#define FEW_CASES_LEAST_EXCESS 0.1
#define FEW_CASES_MOST_EXCESS 2
#define FEW_CASES_MOST 1e4

/* Robust covariances and simulation. */

/* A leverage within this of 1 is 1: about sqrt(eps). */
#define FULL_LEVERAGE 1e-8

/* A local projection's scaled cross-products have lost their rank at this reciprocal condition. */
#define PROJECTION_RANK 1e-10

/* A column whose weighted mean square within its strata is below this is constant but for rounding.
 * The columns are logarithms and exposures, whose sizes are near 1. */
#define PROJECTION_CONSTANT 1e-20

/* Above this mean a count is drawn as normal: its skewness is under 0.01. */
#define NORMAL_COUNT 1e4
/* An explosive equation stops here, far above any population. */
#define LARGEST_COUNT 1e12

#endif
