# Writes inst/extdata/simulated-weekly.csv.gz, the simulated export of vignette("surveillance").
# It imitates a winter virus as an agency would publish it: by ISO week, region and age group, with
# a row for all ages, and with a new row whenever late reports have changed a count.
#
#   Rscript data-raw/simulated-weekly.R
set.seed(1L)
weeks <- seq(as.Date("2022-07-04"), as.Date("2024-12-02"), by = "week")
population <- c(North = 1.2e6, East = 2.6e6, South = 4.1e6, West = 0.7e6)
age_shares <- c("0-14" = 0.6, "15+" = 0.4)
# The shares of a week's cases that are first published one, two and three weeks after its Monday.
delay_shares <- c(0.65, 0.25, 0.1)

lasting_noise <- function(sd) c(stats::arima.sim(list(ar = 0.8), length(weeks), sd = sd))
season <- 2 * cospi(2 * as.double(weeks - as.Date("2023-01-25")) / 365.25)
national <- season + lasting_noise(0.08)
expected <- vapply(population, function(people) {
  2e-5 * people * exp(national + lasting_noise(0.06))
}, national)

rows <- expand.grid(
  delay = seq_along(delay_shares), age_group = names(age_shares), week = seq_along(weeks),
  region = names(population)
)
mean_added <- expected[cbind(rows$week, rows$region)] * age_shares[rows$age_group] *
  delay_shares[rows$delay]
rows$added <- stats::rnbinom(nrow(rows), mu = mean_added, size = 100)
all_ages <- stats::aggregate(added ~ delay + week + region, rows, sum)
rows <- rbind(rows, cbind(all_ages, age_group = "all"))
rows$cases <- stats::ave(rows$added, rows$region, rows$week, rows$age_group, FUN = cumsum)
rows$published <- weeks[rows$week] + 7L * rows$delay + 3L
rows <- rows[rows$published <= max(weeks) + 10L & (rows$delay == 1L | rows$added > 0L), ]
rows <- rows[order(rows$region, rows$age_group, rows$week, rows$delay), ]

export <- with(rows, data.frame(
  week = format(weeks[week], "%G-W%V"), region, age_group, cases,
  population = population[region] * ifelse(age_group == "all", 1, c(0.15, 0.85)[age_group]),
  published
))
options(scipen = 10L)
utils::write.csv(
  export, gzfile("inst/extdata/simulated-weekly.csv.gz", compression = 9L),
  row.names = FALSE, quote = FALSE
)
