# Random effects with a spatial lag and a spatial error, on 107 provinces by 30 days.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Random-effects spatial fit, 107 provinces by 30 days",
  peer = "`splm::spml`",
  packages = c("splm", "spdep"),
  target = 300,
  setup = function() {
    first <- as.Date("2020-10-01")
    files <- inputs$daily_files("province", first - 4, first + 29)
    panel <- inputs$quietly(clean_panel(read_panel(files)))
    weights <- spatial_weights(panel, k = 4)
    data <- data.frame(region = panel$region, date = panel$date, y = log1p(panel$cases))
    data$earlier <- data$y[match(paste(data$region, data$date - 3), paste(data$region, data$date))]
    data$weekend <- as.numeric(format(data$date, "%u") > "5")
    data <- data[data$date >= first, ]
    # splm matches weights to regions by position, in the order of the factor's levels.
    dense <- as.matrix(weights)
    data$region <- factor(data$region, rownames(dense))
    list(data = data, weights = weights, listw = spdep::mat2listw(dense, style = "W"))
  },
  ours = function(data) fit_spatial(y ~ earlier + weekend, data$data, data$weights, lag = TRUE),
  theirs = function(data) {
    splm::spml(y ~ earlier + weekend, data$data,
      listw = data$listw, model = "random", lag = TRUE, spatial.error = "b"
    )
  },
  agree = function(ours, theirs) {
    estimates <- c(theirs$coefficients, theirs$arcoef, theirs$errcomp[c("rho", "phi")])
    max(abs(coef(ours) - estimates)) < 1e-3 && abs(logLik(ours) - theirs$logLik) < 1e-3
  }
)
