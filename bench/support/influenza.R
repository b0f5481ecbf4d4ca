# Influenza in 140 districts over 416 weeks, with a seasonal baseline and a power law of distance.
# The job compares the log-likelihoods. hhh4 is given its data ready, as we are our pairs.
function(random, target) {
  list(
    job = paste0("Count model of `fluBYBW`, power law", if (random) " and random effects"),
    peer = "`surveillance::hhh4`",
    packages = "surveillance",
    target = target,
    setup = function() {
      counts <- get(utils::data("fluBYBW", package = "surveillance", envir = environment()))
      panel <- suppressMessages(epi_panel(counts))
      panel$share <- counts@populationFrac[1, match(panel$region, colnames(counts@observed))]
      near <- counts@neighbourhood
      cells <- which(near == 1, arr.ind = TRUE)
      borders <- data.frame(from = rownames(near)[cells[, 1]], to = colnames(near)[cells[, 2]])
      counts@neighbourhood <- surveillance::nbOrder(near, 14)
      pairs <- region_pairs(panel, character(), borders, max_order = 14)
      list(counts = counts, panel = panel, pairs = pairs)
    },
    ours = function(data) {
      fit_spread(data$panel, spread_model(
        between = ~ decay(order), baseline = ~ I((t - 208) / 100) + season(3) + offset(log(share)),
        controls = NULL, lag = 1, susceptible = 1, pooling = "pooled", pairs = data$pairs,
        family = "negbin", random = if (random) c("baseline", "between")
      ))
    },
    theirs = function(data) {
      level <- if (random) "-1 + ri(type = 'iid')" else "1"
      trend <- reformulate(c(level, "I((t - 208) / 100)"))
      surveillance::hhh4(data$counts, list(
        end = list(
          f = surveillance::addSeason2formula(trend, S = 3), offset = data$counts@populationFrac
        ),
        ne = list(f = reformulate(level), weights = surveillance::W_powerlaw(14)),
        ar = list(f = ~1), family = "NegBin1"
      ))
    },
    agree = function(ours, theirs) abs(c(logLik(ours)) - c(logLik(theirs))) < 0.01
  )
}
