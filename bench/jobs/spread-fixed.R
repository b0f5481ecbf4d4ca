# Both sides build the susceptible share, the sum over regions and the lags from the panel.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Model 3 with fixed effects, 3,000 regions by 1,000 days",
  peer = "`fixest::feols`",
  packages = "fixest",
  target = 1.5,
  setup = function() inputs$steady_panel(3000, 1000),
  ours = function(data) fit_spread(data, spread_model(between = ~1, pooling = "fixed")),
  theirs = function(data) {
    day <- as.integer(data$date)
    position <- day - min(day) + 1L
    share <- (data$population - data$cum_cases) / (data$population - data$cum_deaths)
    design <- data.frame(
      region = data$region, day = day, cases = data$cases, own = share * data$cases,
      others = share * (rowsum(data$cases, position)[position] - data$cases),
      weekend = as.numeric((day + 3L) %% 7L >= 5L)
    )
    fixest::feols(
      cases ~ l(own, 3) + l(others, 3) + weekend | region, design,
      panel.id = ~ region + day, vcov = "iid", notes = FALSE
    )
  },
  agree = function(ours, theirs) {
    max(abs(c(coef(ours) / coef(theirs), diag(vcov(ours)) / diag(vcov(theirs))) - 1)) < 1e-7
  }
)
