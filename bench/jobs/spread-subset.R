# One region, 1,000 days, 15 correlated controls of which 5 matter. The peer gets a ready design.
list(
  job = "Best subset of 15 optional terms",
  peer = "`leaps::regsubsets`",
  packages = "leaps",
  target = 1,
  setup = function() {
    set.seed(1)
    names <- paste0("x", 1:15)
    covariates <- data.frame(
      date = as.Date("2020-03-01") + 0:999,
      matrix(rnorm(15000) + rnorm(1000), 1000, dimnames = list(NULL, names))
    )
    truth <- c("(Intercept)" = 100, within = 0.6, x2 = 4, x5 = -3, x8 = 2, x11 = 1, x14 = -1)
    panel <- simulate_panel(1, 1000, truth, population = 1e7, covariates = covariates)
    model <- spread_model(controls = reformulate(names))
    design <- augment(fit_spread(panel, model))[c("cases", "within", names)]
    list(panel = panel, model = model, design = design)
  },
  ours = function(data) select_spread(data$panel, data$model, "BIC"),
  theirs = function(data) {
    subsets <- summary(leaps::regsubsets(cases ~ ., data$design, nvmax = 16, force.in = 1))
    names(which(subsets$which[which.min(subsets$bic), ]))
  },
  agree = function(ours, theirs) setequal(names(coef(ours[[1]])), theirs)
)
