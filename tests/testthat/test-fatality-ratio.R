test_that("a case worked by hand, cumulative and in a window", {
  panel <- counts_panel(c(100, 200, 400), c(0, 5, 15))
  ratios <- case_fatality(panel, c(0, 0.5, 0.5))
  expect_equal(ratios$estimate, c(0, 5 / 300, 20 / 700, NA, 5 / 50, 20 / 200))
  expect_equal(c(ratios$conf.low[3], ratios$conf.high[3]), c(stats::binom.test(20, 700)$conf.int))
  expect_equal(case_fatality(panel, c(0, 0.5, 0.5), window = 1)$estimate[c(3, 6)], 15 / c(400, 150))
})

test_that("opening totals count, and a cut panel counts from zero", {
  totals <- data.frame(
    region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(50, 80, 100), deaths = c(1, 2, 5)
  )
  panel <- epi_panel(totals, cumulative = TRUE)
  expect_equal(case_fatality(panel)$estimate, totals$deaths / totals$cases)
  expect_equal(case_fatality(panel[3, ])$estimate, 3 / 20)
})

test_that("it agrees with cfr on the 1976 Ebola outbreak", {
  skip_if_not_installed("cfr")
  ebola <- cfr::ebola1976
  delay <- function(x) stats::dgamma(x, shape = 2.4, scale = 3.33)
  for (days in c(30, nrow(ebola))) {
    data <- ebola[seq_len(days), ]
    ratios <- suppressWarnings(case_fatality(cbind(region = "Yambuku", data), delay))
    outcomes <- cfr::estimate_outcomes(data, delay)$estimated_outcomes
    expect_equal(ratios$denominator[-seq_len(days)], cumsum(outcomes))
    last <- as.matrix(ratios[c(days, 2 * days), c("estimate", "conf.low", "conf.high")])
    expect_equal(last[1, ], unlist(cfr::cfr_static(data)), ignore_attr = TRUE)
    # cfr searches a grid with a step of 1e-4, and gives a profile interval instead of an exact one.
    peer <- unlist(cfr::cfr_static(data, delay))
    expect_lt(abs(last[2, 1] - peer[1]), 1e-4)
    expect_lt(max(abs(last[2, -1] - peer[-1])), 0.02)
  }
})

test_that("deaths above the known outcomes are reported, and the naive ratio stands", {
  panel <- counts_panel(c(10, 100), c(0, 20))
  expect_warning(ratios <- case_fatality(panel, c(0, 1)), "known outcome for R01 on 2021-01-05")
  expect_equal(ratios$estimate[c(2, 4)], c(20 / 110, NA))
  expect_match(ratios$note[4], "known outcome")
  panel <- counts_panel(c(2, 2), c(3, -4))
  expect_warning(ratios <- case_fatality(panel, window = 1), "exceed cases")
  expect_equal(ratios$estimate, c(1.5, NA))
  expect_equal(ratios$conf.low, c(NA_real_, NA))
})

test_that("the infection fatality ratio divides by all infections", {
  panel <- counts_panel(rep(60, 5), rep(3, 5))
  panel$population <- 1e9
  panel$tests <- 5e8
  # The opening total has no share of its own, and takes the next day's.
  panel[1, c("cases", "tests")] <- NA
  ratios <- case_fatality(panel, undocumented = undocumented("linear", f_min = 0.2))
  expect_equal(ratios$estimate[ratios$ratio == "infection"], rep(3 / 100, 5), tolerance = 1e-6)
  expect_refusal(case_fatality(panel, undocumented = 0.5), "undocumented")
})

test_that("bad arguments are named", {
  expect_refusal(case_fatality(counts_panel(1:3)), "deaths")
  expect_refusal(case_fatality(counts_panel(1:3, rep(NA, 3))), "both cases and deaths")
  expect_refusal(case_fatality(counts_panel(1:3, 0:2), window = 0), "window")
})

test_that("each missing estimate has its reason, and a ratio of 1 has an interval", {
  frame <- data.frame(
    region = "A", date = as.Date("2020-03-01") + 1:7, method = "naive",
    deaths = c(0, 4, -1, 0, 1, 0, 0), denominator = c(0, 4, 5, -0.5, 0, 0.5, -1e-7)
  )
  expect_warning(ratios <- add_ratios(frame, 0.8), "exceed cases for A on 2020-03-06")
  negative <- "a correction makes the sum negative"
  none <- "no cases to divide by"
  expect_equal(ratios$note, c(none, NA, negative, negative, "deaths exceed cases", NA, none))
  expect_equal(ratios$estimate, c(NA, 1, NA, NA, NA, 0, NA))
  expect_equal(c(ratios$conf.low[2], ratios$conf.high[2]), c(0.1^(1 / 4), 1))
})

test_that("a day without a documented share takes the nearest", {
  panel <- counts_panel(rep(12, 6))
  shares <- data.frame(region = "R01", date = panel$date[c(2, 5)], f = c(0.5, 0.25))
  expect_equal(all_infections(panel, shares), rep(c(24, 48), each = 3))
  expect_refusal(all_infections(counts_panel(cbind(1:6, 1:6)), shares), "share for R02")
})

test_that("the plot has a line and a band for each method, in per cent", {
  ratios <- case_fatality(counts_panel(c(100, 200, 400), c(1, 5, 15)), c(0.5, 0.5))
  plot <- autoplot(ratios)
  drawn <- drawn_layers(plot)
  expect_equal(drawn$line$y, ratios$estimate)
  expect_equal(sort(drawn$ribbon$ymax), sort(ratios$conf.high))
  expect_equal(levels(plot$data$series), c("Per case, naive", "Per case, adjusted"))
  expect_equal(plot$scales$get_scales("y")$labels(0.025), "2.5%")
})

test_that("the interval with overdispersion covers, and the binomial one does not", {
  cases <- matrix(round(4000 + 3000 * sin(1:150 / 15)), 150, 100)
  panel <- counts_panel(cases, with_seed(1, lasting_counts(0.02 * cases)))
  covered <- function(...) {
    last <- subset(case_fatality(panel, ...), date == max(date))
    mean(last$conf.low < 0.02 & last$conf.high > 0.02)
  }
  expect_lt(covered(), 0.5)
  expect_gt(covered(overdispersion = TRUE), 0.87)
  expect_gt(covered(window = 28, overdispersion = TRUE), 0.87)
})

test_that("binomial deaths keep about the exact interval, and the estimates stay", {
  panel <- counts_panel(rep(500, 200), with_seed(2, rbinom(200, 500, 0.02)))
  exact <- case_fatality(panel, window = 28)
  wide <- case_fatality(panel, window = 28, overdispersion = TRUE)
  expect_identical(wide[1:7], exact[1:7])
  ratios <- (wide$conf.high - wide$conf.low) / (exact$conf.high - exact$conf.low)
  expect_true(all(ratios >= 1 & ratios < 1.2))
})

test_that("a region without deaths keeps the exact interval", {
  panel <- counts_panel(rep(50, 30), numeric(30))
  expect_identical(case_fatality(panel, overdispersion = TRUE), case_fatality(panel))
})

test_that("the totals of a single date give a ratio, although no count is new", {
  totals <- data.frame(region = "A", date = march(1), cases = 200, deaths = 10)
  expect_equal(case_fatality(epi_panel(totals, cumulative = TRUE))$estimate, 0.05)
})
