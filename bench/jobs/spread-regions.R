# Both sides start from the panel and return a whole lm object for each region.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Per-region fits, 3,000 regions by 1,000 days",
  peer = "`lm` by group",
  packages = character(),
  target = 10,
  setup = function() inputs$steady_panel(3000, 1000),
  ours = function(data) fit_spread(data),
  theirs = function(data) {
    share <- (data$population - data$cum_cases) / (data$population - data$cum_deaths)
    design <- data.frame(
      cases = data$cases, own = share * data$cases,
      weekend = as.numeric((as.integer(data$date) + 3L) %% 7L >= 5L)
    )
    lapply(split(design, data$region), function(rows) {
      rows$within <- c(NA, NA, NA, head(rows$own, -3))
      lm(cases ~ within + weekend, rows)
    })
  },
  agree = function(ours, theirs) max(abs(coef(ours) / t(sapply(theirs, coef)) - 1)) < 1e-8
)
