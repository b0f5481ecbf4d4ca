effect_of <- function(panel, ...) policy_effect(panel, "order", ..., fakes = 0)

test_that("a planted multiplier comes back from days, weeks and months", {
  for (multiplier in c(0.7, 1.2)) {
    effect <- effect_of(measure_panel(12, 120, multiplier, noise = FALSE))
    expect_equal(tidy(effect)$estimate, rep(log(multiplier), 2), tolerance = 0.06)
  }
  by_period <- function(period, days, starts, length) {
    step <- as.integer(cut(as.Date("2021-01-03") + 1:days, period))
    order <- outer(step, starts, function(t, s) (t >= s & t < s + length) + 0)
    panel <- measure_panel(length(starts), days, 0.9, FALSE, order)
    coef(effect_of(quietly(aggregate_dates(panel, period))))[["order"]]
  }
  expect_equal(by_period("week", 154, c(rbind(4:11, Inf)), 3), log(0.9), tolerance = 0.04)
  expect_equal(by_period("month", 362, c(rbind(4:9, Inf)), 2), log(0.9), tolerance = 0.04)
  noisy <- effect_of(measure_panel())
  expect_true(confint(noisy)[1] < log(0.8) && confint(noisy)[2] > log(0.8) && confint(noisy)[2] < 0)
})

test_that("tiers, doses and a measure that only ends are read", {
  day <- outer(1:130, 15 + 4 * 1:15, `-`)
  tiers <- ((day >= 0) + (day >= 9) - 2 * (day >= 25)) * (col(day) %% 3 > 0)
  panel <- measure_panel(15, 130, 0.9, FALSE, tiers + (tiers == 2))
  panel$order <- factor(c(tiers), 0:2, c("none", "mild", "strict"))
  expected <- c(ordermild = log(0.9), orderstrict = 3 * log(0.9))
  expect_equal(coef(effect_of(panel)), expected, tolerance = 0.05)
  doses <- measure_panel(15, 130, 0.98, FALSE, (day >= 0 & day < 20) * (col(day) - 1))
  expect_equal(coef(effect_of(doses))[[1]], log(0.98), tolerance = 0.05)
  ending <- effect_of(measure_panel(15, 130, 0.9, FALSE, (day < 20) + 0))
  expect_equal(coef(ending)[[1]], log(0.9), tolerance = 0.05)
  expect_output(print(ending), "ends\\sof\\sthe\\smeasure")
  expect_match(say_evidence(ending), "measure's starts could not be compared")
})

test_that("what the data cannot tell is refused, with the reason", {
  panel <- measure_panel(8, 100)
  day <- as.numeric(panel$date - min(panel$date))
  number <- as.integer(factor(panel$region))
  reasons <- list(
    "on the same dates" = day > 40, "Only R02" = day > 40 & number == 2,
    "only one other" = day > 40 & number > 1, "21 days before" = day > 90 & number > 4,
    "nearly the same exposure" = day > 40 + (number > 4), "No region changed" = number > 4
  )
  for (reason in names(reasons)) {
    expect_signal(effect_of(replace(panel, "order", list(reasons[[reason]]))), reason)
  }
})

test_that("a measure that follows Italy's counts fools the fixed effects, and not the comparison", {
  file <- real_file("dpc", "dati-regioni.tar.xz")
  italy <- quietly(clean_panel(read_panel(file, until = "2020-11-05")))
  italy <- italy[italy$date >= "2020-05-01", ]
  incidence <- matrix(italy$cases / italy$population, ncol = 21)
  p <- vapply(0:6, function(weekday) {
    order <- 0 * incidence
    for (t in seq(22 + weekday, nrow(order) - 14, by = 7)) {
      last_week <- colSums(incidence[t - 1:7, ])
      order[t + 0:13, last_week > quantile(last_week, 0.75) & order[t - 1, ] == 0] <- 1
    }
    tidy(effect_of(cbind(italy, order = c(order))))$p.value
  }, numeric(2))
  expect_lte(sum(p[1, ] < 0.05), 1)
  expect_gte(sum(p[2, ] < 0.05), 3)
})

test_that("rates give the answer of their counts in any unit, with a warning", {
  panel <- measure_panel(noise = FALSE)
  rates <- function(unit) transform(panel, cases = cases * unit)
  expect_warning(small <- effect_of(rates(1e-10)), "needs counts")
  expect_equal(coef(small), coef(quietly(effect_of(rates(1e-7)))))
  expect_equal(coef(small), coef(effect_of(panel)), tolerance = 0.01)
})

test_that("a tier that no region took on its own, and counts of zero, are refused", {
  panel <- measure_panel()
  tier <- ifelse(panel$date > max(panel$date) - 5, 2, 1 + 2 * panel$order)
  expect_refusal(effect_of(transform(panel, order = factor(tier))), "Merge it")
  expect_refusal(effect_of(transform(panel, cases = 0)), "no cases")
})

test_that("a change from an unknown value is not a start", {
  panel <- measure_panel()
  day <- as.numeric(panel$date - min(panel$date)) + 1
  # Six regions start. R04 does so on day 30 and R06 on day 36, and neither is known the day before.
  panel$order[panel$region == "R04" & day < 30 | panel$region == "R06" & day == 35] <- NA
  study <- measure_study(panel)
  rows <- comparable_rows(study, projection_ground(study), 1)
  expect_equal(study$regions[rows$region[rows$moved]], c("R02", "R08", "R10", "R12"))
  # R06 had no order earlier, so it has a start without a date. R04 may always have had one.
  expect_equal(effect_of(panel)$evidence[c("changes", "unused")], list(changes = 4, unused = 1))
})
