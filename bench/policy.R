# How often is policy_effect() fooled by fake measures on real counts, does it recover a planted
# one, and what does it cost? The tables are in vignette("accuracy") and bench/README.md.
#
#   Rscript bench/policy.R [replications] [fakes] [planted] [cost]
library(epispread)
arguments <- commandArgs(trailingOnly = TRUE)
replications <- as.integer(c(arguments, 200L)[1L])
parts <- if (length(arguments) > 1L) arguments[-1L] else c("fakes", "planted", "cost")
inputs <- source("bench/support/data.R", local = new.env())$value
measures <- source("bench/support/measures.R", local = new.env())$value
triggers <- c(high = "high", rising = "rising", gaining = "gaining", random = "random")

# The result for the column `x` of a panel, or `NULL` if it is refused.
effect_of <- function(panel) {
  tryCatch(inputs$quietly(policy_effect(panel, "x", fakes = 0)), epispread_error = function(e) NULL)
}

# Real panels with a population. Where the file has none, a quantity that goes with it stands in.
real_panels <- function() {
  read <- function(folder, file, ...) {
    inputs$quietly(read_panel(inputs$data_file(folder, file), ...))
  }
  with_people <- function(panel, people) transform(panel, population = c(people[panel$region]))
  sums <- function(panel, column) tapply(panel[[column]], panel$region, sum, na.rm = TRUE)
  all_ages <- list(Altersgruppe = "00+")
  influenza <- read("surveillance", "rki-influenza.tsv.gz", where = all_ages, absent = "zero")
  germans <- 1e5 * sums(influenza, "cases") / sums(influenza, "Inzidenz")
  ili <- read("surveillance", "cdc-ilinet.csv.gz", cases = "ILITOTAL")
  italy <- function(level) {
    panel <- read("dpc", paste0("dati-", level, ".tar.xz"), until = inputs$last_design_date)
    inputs$quietly(clean_panel(panel))
  }
  before_tiers <- function(panel) panel[panel$date < "2020-11-06", ]
  provinces <- italy("province")
  # A province gets its region's people in proportion to its cases by the last date.
  last <- provinces[provinces$date == max(provinces$date), ]
  share <- last$cum_cases / ave(last$cum_cases, last$parent, FUN = sum)
  people <- share * italy_regions()$population[match(last$parent, italy_regions()$region)]
  world <- inputs$quietly(clean_panel(read("other", "ecdc-daily.csv.gz")))
  list(
    "RKI influenza" = with_people(influenza, germans),
    "ILINet" = with_people(ili, sums(ili, "TOTAL PATIENTS")),
    "RKI RSV" = with_people(read("surveillance", "rki-rsv.tsv.gz", where = all_ages), germans),
    "Italy's regions" = before_tiers(italy("regioni")),
    "Italy's provinces" = before_tiers(with_people(provinces, setNames(people, last$region))),
    "The world's countries" = world[!is.na(world$population), ]
  )
}

# The per cent of fakes that each method finds significant, of those that are not refused.
fooled <- function(panel, trigger) {
  significant <- replicate(replications, {
    effect <- effect_of(measures$with_fake(panel, trigger))
    if (is.null(effect)) c(NA, NA) else tidy(effect)$p.value < 0.05
  })
  shares <- round(100 * rowMeans(significant, na.rm = TRUE))
  sprintf("%d (%d); %d refused", shares[1L], shares[2L], sum(is.na(significant[1L, ])))
}

# How a planted multiplier of 0.8, and the cases that it averted, are recovered.
recovered <- function(trigger, weekly = FALSE) {
  runs <- replicate(replications, {
    panel <- measures$planted(trigger, multiplier = 0.8)
    truth <- attr(panel, "averted")
    if (weekly) panel <- inputs$quietly(aggregate_dates(panel))
    effect <- effect_of(panel)
    if (is.null(effect)) {
      return(rep(NA, 6L))
    }
    own <- tidy(effect)[1L, ]
    averted <- summary(inputs$quietly(counterfactual(effect, list(x = 0), paths = 200)))
    covers <- function(x, truth) x$conf.low < truth & truth < x$conf.high
    c(
      own$estimate / log(0.8), covers(own, log(0.8)), own$conf.high < 0,
      averted$averted / truth, covers(averted, truth), 0
    )
  })
  figures <- c(rowMeans(runs[1:3, ], na.rm = TRUE), median(runs[4L, ], na.rm = TRUE))
  figures <- c(figures, mean(runs[5L, ], na.rm = TRUE), mean(is.na(runs[6L, ])))
  setNames(round(100 * figures), c(
    "Estimate over truth", "Covered", "Found", "Averted over truth", "Covered", "Refused"
  ))
}

# The processor seconds for so many regions by 1,000 days, a tenth of which start each month.
seconds <- function(regions) {
  panel <- inputs$steady_panel(regions, 1000)
  day <- as.numeric(panel$date - min(panel$date))
  offset <- sample(300, regions, replace = TRUE)[match(panel$region, unique(panel$region))]
  panel$x <- (day + offset) %% 300 < 21
  sum(system.time(policy_effect(panel, "x", fakes = 0))[1:2])
}

set.seed(1L)
if ("fakes" %in% parts) {
  cat("Per cent of fakes found significant, and in brackets by effects of regions and dates\n")
  shares <- vapply(real_panels(), function(x) vapply(triggers, fooled, "", panel = x), triggers)
  print(knitr::kable(t(shares)))
}
if ("planted" %in% parts) {
  figures <- vapply(triggers, recovered, numeric(6L))
  figures <- cbind(figures, "high, by week" = recovered("high", weekly = TRUE))
  print(knitr::kable(t(figures)))
}
if ("cost" %in% parts) print(vapply(c(`300` = 300, `3,000` = 3000), seconds, 0))
