# Influenza in 140 districts over 416 weeks, with a seasonal baseline and a power law of distance up
# to `max_order` neighbours away. Responses start in week `first_week`. The job compares the
# log-likelihoods. hhh4 is given its data ready, as we are our pairs.
function(job, target, random = FALSE, harmonics = 3, max_order = 14, first_week = 2) {
  list(
    job = job,
    peer = "`surveillance::hhh4`",
    packages = "surveillance",
    target = target,
    setup = function() {
      counts <- get(utils::data("fluBYBW", package = "surveillance", envir = environment()))
      panel <- suppressMessages(epi_panel(counts))
      panel$share <- counts@populationFrac[1, match(panel$region, colnames(counts@observed))]
      panel <- panel[panel$date >= sort(unique(panel$date))[first_week - 1], ]
      near <- counts@neighbourhood
      cells <- which(near == 1, arr.ind = TRUE)
      borders <- data.frame(from = rownames(near)[cells[, 1]], to = colnames(near)[cells[, 2]])
      counts@neighbourhood <- surveillance::nbOrder(near, max_order)
      pairs <- region_pairs(panel, character(), borders, max_order = max_order)
      list(counts = counts, panel = panel, pairs = pairs)
    },
    ours = function(data) {
      fit_spread(data$panel, spread_model(
        baseline = ~ I((t - 208) / 100) + season(harmonics) + offset(log(share)),
        between = ~ decay(order),
        controls = NULL, lag = 1, susceptible = 1, pooling = "pooled", pairs = data$pairs,
        family = "negbin", random = if (random) c("baseline", "between")
      ))
    },
    theirs = function(data) {
      level <- if (random) "-1 + ri(type = 'iid')" else "1"
      trend <- reformulate(c(level, "I((t - 208) / 100)"))
      surveillance::hhh4(data$counts, list(
        end = list(
          f = surveillance::addSeason2formula(trend, S = harmonics),
          offset = data$counts@populationFrac
        ),
        ne = list(f = reformulate(level), weights = surveillance::W_powerlaw(max_order)),
        ar = list(f = ~1), family = "NegBin1", subset = first_week:416
      ))
    },
    agree = function(ours, theirs) abs(c(logLik(ours)) - c(logLik(theirs))) < 0.01
  )
}
