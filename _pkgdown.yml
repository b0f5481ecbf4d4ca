destination: site

template:
  bootstrap: 5

articles:
  - title: Start here
    navbar: ~
    contents: [epispread, surveillance]
  - title: Methods
    navbar: Methods
    contents: [data, spread, red-zones, diffusion, spatial, forecasts, hubs, parallel]
  - title: Evidence
    navbar: Evidence
    contents: [accuracy, published]

reference:
  - title: Where to start
    contents:
      - epispread-package

  - title: Reading data
    contents:
      - read_panel
      - read_covariates
      - read_pairs
      - download_italy
      - italy_regions

  - title: Panels
    contents:
      - epi_panel
      - panel_spec
      - panel_methods
      - clean_panel
      - repairs
      - aggregate_regions
      - aggregate_dates
      - add_covariates
      - project_population
      - simulate_panel
      - ends_with(".epi_panel")

  - title: Spread within and between regions
    contents:
      - spread_model
      - lag_distribution
      - region_pairs
      - fit_spread
      - select_spread
      - roll_spread
      - undocumented
      - infections
      - region_effects
      - first_stage
      - spread_sources
      - robust_errors
      - spread_methods
      - ends_with(".spread_fit")
      - ends_with(".spread_roll")

  - title: What a measure averted
    contents:
      - policy_effect
      - policy_methods
      - counterfactual
      - event_study

  - title: Diffusion curves and compartment models
    contents:
      - diffusion_model
      - fit_diffusion
      - compare_diffusion
      - fit_sird
      - waves
      - simulate_sir
      - ends_with("curve_fit")

  - title: Spatial panels
    contents:
      - fit_spatial
      - contains("spatial_")

  - title: Forecasts and fatality
    contents:
      - forecast_incidence
      - nowcast_incidence
      - forecast_fatality
      - epi_forecast
      - contains("backtest")
      - summary.epi_paths
      - as_hub
      - case_fatality
      - reproduction_number

  - title: Tables and reports
    contents:
      - epi_fits
      - coef_table
      - ic_table
      - map_regions
      - epi_report
      - thesis_chapter
