# Estimates `forecast_prior`, all that forecast_incidence() has learned beforehand, and writes it to
# R/sysdata.rda. Run it after any change to the method, and install the package again.
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/forecast-prior.R
#
# It takes about four minutes on two cores. Sources: CDC; Robert Koch-Institut (CC BY 4.0);
# InfoDengue; WHO; Dipartimento della Protezione Civile (CC BY 4.0); ECDC; covid19india.org;
# dsfsi/covid19za; and the hubs of bench/support/hubs.R.
library(epispread)
design <- source("bench/support/forecasts.R", local = new.env())$value
inner <- design$inner
series <- design$series

# The regression's prior is the mean cross-products of a date, over series that no hub scores.

mean_products <- function(panels, shares, horizons) {
  products <- lapply(lapply(panels, design$as_matrix), function(counts) {
    plan <- inner$forecast_plan(counts, attr(counts, "period"), max(horizons))
    trimmed <- .Call(inner$C_r_trim_jumps, plan, counts)
    .Call(inner$C_r_project_regression, plan, trimmed, NULL)$products[, horizons]
  })
  means <- Reduce(`+`, Map(`*`, products, shares / sum(shares)))
  structure(signif(means, 10L), dimnames = list(NULL, horizons))
}

forecast_prior <- list()
use <- function(prior) utils::assignInNamespace("forecast_prior", prior, "epispread")

# The other constants start from these values.
start <- list(
  # The trend's level. A report has the weight odds / (1 + odds) of the next day's.
  level_memory = 2.7, # the odds at a noise of 1
  memory_by_noise = 0.3, # and their power of the noise
  skew = 0.35, # the mean over the median, less 1, for each unit of noise

  # Its growth.
  fast_memory = 0.75, # a day's weight over the next one's, in the growth of the last cycle
  common_growth = 0.85, # the share of the regions' common growth that goes on
  acceleration = 0.35, # and of its lead over the growth of two cycles
  own_growth = 0.8, # the share of a region's own growth that goes on
  common_prior_weight = 4.5, # the precision at which the common growth is shrunk by half
  own_prior_weight = 10, # and a region's own
  rise_damping = 0.91, # what is left of a rise after a day
  fall_damping = 0.98, # and of a fall

  # Joining the members.
  trend_weight = 0.3, # the trend's weight beforehand, over the regression's
  season_weight = 0.5, # and the season's
  member_power = 6, # a member's weight falls with this power of its errors
  ratio_memory = 0.6, # a cycle's weight over the next one's, in the ratio to another series

  # The variance of relative errors, before it is calibrated.
  noise_share = 0.5, # its multiple of the reports' noise
  poisson_share = 0.4, # of the noise of counting
  spread_share = 0.3, # and of the variance between the members
  trend_error = 0.05, # the trend's standard deviation at the origin
  trend_drift = 0.08, # and its rise in a week

  # The calibration.
  error_memory = 0.92, # an origin's weight over the next one's, for all regions
  own_memory = 0.5, # and for the region itself
  origin_worth = 3, # the most independent errors that one origin gives
  tail_reach = 2.2 # the 95th percentile of the errors, over their mean size
)
forecast_prior$estimates <- list(days = start, weeks = start, months = start)
use(forecast_prior)
seasonal <- series[c("ili", "rki", "dengue")]
forecast_prior$weeks <- mean_products(
  c(seasonal, series[c("italy", "world")]), c(2, 1, 0.5, 0.3, 0.2), c(1:4, 6, 8, 13, 26)
)
forecast_prior$months <- mean_products(
  c(lapply(seasonal, design$by_month), series["measles"]), c(1, 0.5, 1, 2), c(1:4, 6, 12)
)

# Each constant in turn is moved as long as that lowers the mean loss by 0.05%, in steps that
# shrink. Smaller gains would only fit the noise of these series.
estimate <- function(kind) {
  loss <- function(constants) {
    # A median that fits these series by extreme constants would go astray on a steady one.
    bounded <- seq_len(match("member_power", names(start)))
    if (any(abs(log(unlist(constants[bounded]) / unlist(start[bounded]))) > log(2))) {
      return(Inf)
    }
    forecast_prior$estimates[[kind]] <- constants
    use(forecast_prior)
    design$mean_loss(design$studies[[kind]])
  }
  best <- list(constants = start, loss = loss(start))
  moves <- expand.grid(sign = c(1, -1), name = names(start), factor = c(1.6, 1.25, 1.1))
  for (i in seq_len(nrow(moves))) {
    name <- as.character(moves$name[i])
    repeat {
      value <- design$moved(name, best$constants[[name]], moves$factor[i]^moves$sign[i])
      trial <- list(constants = replace(best$constants, name, value))
      trial$loss <- loss(trial$constants)
      if (trial$loss > best$loss - 0.05) break
      best <- trial
    }
  }
  best$constants
}
kinds <- setNames(nm = names(design$studies))
forecast_prior$estimates <- parallel::mclapply(kinds, estimate, mc.cores = length(kinds))
print(sapply(forecast_prior$estimates, unlist))
save(forecast_prior, file = "R/sysdata.rda", compress = "xz", version = 2)
