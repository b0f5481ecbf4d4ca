# Two waves of cases over 150 days, of whom 2% die after 13 days on average. The noise is in the
# deaths. The ratios are those of the last day, and of the 28 days to it.
counts <- source("bench/support/counts.R", local = new.env())$value
days <- 1:150
cases <- round(3000 * dnorm(days, 45, 15) / dnorm(0, sd = 15) + 2000 * plogis((days - 110) / 8))
delay <- diff(pgamma(0:150, 2, scale = 6.5))
expected <- 0.02 * vapply(days, function(day) sum(cases[1:day] * delay[day:1]), 1)

function(noise, replications) {
  draw <- noise()
  deaths <- t(vapply(expected, function(mean) draw(rep(mean, replications)), numeric(replications)))
  panel <- counts$as_panel(matrix(cases, 150, replications), deaths = c(deaths))
  holds <- function(...) {
    ratios <- case_fatality(panel, delay, ...)
    last <- ratios[ratios$date == max(ratios$date) & ratios$method == "adjusted", ]
    counts$coverage(last$conf.low, last$conf.high, 0.02)
  }
  rbind(
    "Fatality ratio, binomial" = holds(),
    "Fatality ratio, overdispersion" = holds(overdispersion = TRUE),
    "The same in a window of 28" = holds(window = 28, overdispersion = TRUE)
  )
}
