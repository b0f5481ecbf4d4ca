#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "r_absorbed.h"
#include "r_cleaning.h"
#include "r_compartment.h"
#include "r_count.h"
#include "r_diffusion.h"
#include "r_draws.h"
#include "r_edits.h"
#include "r_epidemic.h"
#include "r_forecast.h"
#include "r_lm.h"
#include "r_mean.h"
#include "r_multistart.h"
#include "r_network.h"
#include "r_nowcast.h"
#include "r_panel.h"
#include "r_parallel.h"
#include "r_policy.h"
#include "r_quantiles.h"
#include "r_regression.h"
#include "r_reproduction.h"
#include "r_residuals.h"
#include "r_robust.h"
#include "r_scale.h"
#include "r_series.h"
#include "r_shock.h"
#include "r_spatial.h"
#include "r_subset.h"
#include "r_totals.h"
#include "r_transmission.h"
#include "r_trend.h"
#include "r_waves.h"
#include "r_window.h"

/* The cast through void (*)(void) tells the compiler that the change of type is meant. */
#define ENTRY(name, arguments)                                                                     \
  { #name, (DL_FUNC)(void (*)(void))(name), arguments }

static const R_CallMethodDef entries[] = {
    ENTRY(r_sir, 3),
    ENTRY(r_sird_curve, 2),
    ENTRY(r_sird_fit, 3),
    ENTRY(r_diffusion_curve, 2),
    ENTRY(r_diffusion_fit, 3),
    ENTRY(r_wave_shape, 4),
    ENTRY(r_lm_fits, 3),
    ENTRY(r_sobol, 2),
    ENTRY(r_count_noise, 2),
    ENTRY(r_count_fit, 4),
    ENTRY(r_count_derivatives, 3),
    ENTRY(r_filter_shocks, 2),
    ENTRY(r_draw_shocked, 1),
    ENTRY(r_residual_noise, 1),
    ENTRY(r_role_actions, 0),
    ENTRY(r_spread_mean, 3),
    ENTRY(r_epidemic, 3),
    ENTRY(r_epidemic_sources, 2),
    ENTRY(r_trim_jumps, 2),
    ENTRY(r_project_trend, 2),
    ENTRY(r_project_naive, 2),
    ENTRY(r_project_ratio, 3),
    ENTRY(r_project_regression, 3),
    ENTRY(r_join_members, 4),
    ENTRY(r_add_member, 5),
    ENTRY(r_calibrate, 3),
    ENTRY(r_count_quantiles, 3),
    ENTRY(r_projection, 1),
    ENTRY(r_exposure, 2),
    ENTRY(r_replay, 4),
    ENTRY(r_absorbed_fit, 4),
    ENTRY(r_beyond_effects, 2),
    ENTRY(r_effects_leverage, 1),
    ENTRY(r_jackknife_carry, 2),
    ENTRY(r_robust, 2),
    ENTRY(r_row_quantiles, 3),
    ENTRY(r_panel_scan, 2),
    ENTRY(r_known_range, 1),
    ENTRY(r_by_weekday, 2),
    ENTRY(r_running_totals, 2),
    ENTRY(r_totals_agree, 1),
    ENTRY(r_edited_totals, 4),
    ENTRY(r_trailing_sums, 2),
    ENTRY(r_delayed, 2),
    ENTRY(r_ratio_paths, 3),
    ENTRY(r_negbin_deviances, 3),
    ENTRY(r_residual_variance, 2),
    ENTRY(r_relative_residuals, 4),
    ENTRY(r_deaths_variance_scale, 5),
    ENTRY(r_daily_reproduction, 2),
    ENTRY(r_coarse_growth, 4),
    ENTRY(r_widen_posterior, 3),
    ENTRY(r_smooth_counts, 2),
    ENTRY(r_split_waves, 1),
    ENTRY(r_clean_series, 4),
    ENTRY(r_zero_days_off, 1),
    ENTRY(r_outstanding_reports, 3),
    ENTRY(r_backlog_shares, 2),
    ENTRY(r_simulate_counts, 3),
    ENTRY(r_path_shocks, 0),
    ENTRY(r_draw_paths, 2),
    ENTRY(r_same_cases, 4),
    ENTRY(r_has_parts, 4),
    ENTRY(r_border_orders, 3),
    ENTRY(r_band_order, 2),
    ENTRY(r_common_step, 1),
    ENTRY(r_coverage, 1),
    ENTRY(r_krylov_projection, 2),
    ENTRY(r_regression, 2),
    ENTRY(r_spatial_lag, 2),
    ENTRY(r_spatial_log_det, 3),
    ENTRY(r_spatial_inverse, 3),
    ENTRY(r_spatial_gram, 1),
    ENTRY(r_spatial_whiten, 5),
    ENTRY(r_subset_search, 5),
    ENTRY(r_smooth, 3),
    ENTRY(r_transmission, 6),
    ENTRY(r_complete_rows, 4),
    ENTRY(r_trend, 4),
    ENTRY(r_nowcast, 2),
    ENTRY(r_window, 4),
    {NULL, NULL, 0},
};

void attribute_visible R_init_epispread(DllInfo *dll) {
  R_registerRoutines(dll, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
  r_parallel_init();
}
