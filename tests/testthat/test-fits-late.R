delays <- c(0.5, 0.3, 0.15, 0.05)
last_medians <- function(versions) {
  nowcast_incidence(versioned_panel(versions), quantiles = 0.5, window = 1)$predicted
}

test_that("regions keep their own delays, and a small one borrows those of the others", {
  final <- final_counts(40, c(3000, 3000, 3000))
  own <- function(t, region) c(0.3 * region, 1 - 0.3 * region)
  expect_equal(last_medians(reported_versions(final, own)), final[40, ], tolerance = 0.05)
  final <- cbind(final, c(numeric(39), 400))
  expect_equal(last_medians(reported_versions(final, delays))[4], 400, tolerance = 0.2)
})

test_that("the trend stands in where little has come in", {
  final <- final_counts(40, rep(40, 30), theta = 1e4)
  versions <- reported_versions(final, c(0.03, 0.97))
  error <- function(x) mean(abs(x - final[40, ]))
  first_reports <- subset(versions, date == max(date))$cases
  expect_lt(error(last_medians(versions)), 0.35 * error(first_reports / 0.03))
})

test_that("each weekday's version has its own delays, also if none appears at weekends", {
  final <- final_counts(100, c(2000, 4000))
  slow_on_mondays <- function(t, region) if (t %% 7 == 1) c(0.2, 0.8) else c(0.7, 0.3)
  for (last in 99:100) {
    versions <- reported_versions(final[1:last, ], slow_on_mondays, period = 1)
    expect_equal(last_medians(versions), final[last, ], tolerance = 0.06)
  }
  weekend <- weekday_number(versions$as_of) > 4
  versions$as_of[weekend] <- versions$as_of[weekend] + 7 - weekday_number(versions$as_of[weekend])
  versions <- versions[!duplicated(versions[1:3], fromLast = TRUE), ]
  expect_equal(last_medians(versions), final[100, ], tolerance = 0.06)
})

test_that("counts that are revised downwards are lowered", {
  final <- counts_panel(final_counts(40, 1000), period = 7)
  versions <- late_versions(final, 1.25)
  expect_equal(last_medians(versions), final$cases[40], tolerance = 0.02)
})

test_that("a zero is filled in if zeros have been, and not if they have stayed", {
  final <- final_counts(40, rep(200, 4), theta = 1e4)
  missed <- function(t, region) if ((t + 2 * region) %% 7 == 0) c(0, 1) else c(1, 0)
  expect_equal(last_medians(reported_versions(final, missed)), final[40, ], tolerance = 0.1)
  final[(row(final) + 2 * col(final)) %% 7 == 0] <- 0
  expect_equal(last_medians(reported_versions(final, 1)), final[40, ])
})

test_that("another unit, a wild revision, an infinite count or a skipped version moves it little", {
  versions <- reported_versions(final_counts(45, c(800, 1500)), c(delays, numeric(45)))
  expected <- last_medians(versions)
  recent <- versions$as_of %in% (max(versions$as_of) - c(7, 14))
  first <- which(recent & versions$as_of == versions$date)[1]
  changed <- list(
    unit = transform(versions, cases = cases * ifelse(recent, 100, 1)),
    earlier_unit = transform(versions, cases = cases * ifelse(as_of < max(as_of), 10, 1)),
    wild = transform(versions, cases = replace(cases, first, 1e6)),
    once_complete = transform(
      versions,
      cases = ifelse(as_of == date & date == max(date) - 7, 2, 1) * cases
    ),
    skipped = versions[!recent, ]
  )
  for (name in names(changed)) {
    expect_equal(last_medians(changed[[name]]), expected, tolerance = 0.04, label = name)
  }
  infinite <- transform(versions, cases = replace(cases, first, Inf))
  panel <- versioned_panel(versions)
  expect_message(found <- nowcast_incidence(panel, infinite, 0.5, 1), "taken as missing: R01")
  expect_equal(found$predicted, expected, tolerance = 0.02)
})

test_that("counts stay as they are where corrections have not helped, or no longer do", {
  final <- counts_panel(final_counts(40, rep(1000, 4)), period = 7)
  stay <- function(share) {
    nowcast <- nowcast_incidence(versioned_panel(late_versions(final, share)), NULL, 0.5, 1)
    max(abs(nowcast$complete - 1))
  }
  expect_identical(stay(1), 0)
  expect_lt(stay(with_seed(1, exp(rnorm(160, sd = 0.02)))), 0.005)
  expect_identical(stay(rep(c(0.7, 1), c(35, 5))), 0)
})

test_that("with no earlier version it warns, and with one it goes most of the way", {
  versions <- reported_versions(final_counts(30, 5000), c(0.5, 0.5))
  since <- function(weeks) {
    versions$as_of <- pmax(versions$as_of, max(versions$as_of) - 7 * weeks)
    versions[!duplicated(versions[1:3], fromLast = TRUE), ]
  }
  latest <- since(0)
  expect_warning(alone <- nowcast_incidence(latest[-3], latest), class = "epispread_no_versions")
  expect_identical(medians(alone), tail(latest$cases, 4) + 0)
  expect_gt(last_medians(since(2)), 1.5 * tail(latest$cases, 1))
})

test_that("versions from after the panel's own are not used, and rates have no unit", {
  versions <- reported_versions(final_counts(40, c(500, 900)), delays)
  then <- versioned_panel(subset(versions, as_of <= "2021-09-06"))
  expected <- nowcast_incidence(then)$predicted
  expect_equal(nowcast_incidence(then, versions)$predicted, expected)
  expect_equal(nowcast_incidence(then, subset(versions, as_of < "2021-09-06"))$predicted, expected)
  in_unit <- function(unit) last_medians(transform(versions, cases = cases * unit)) / unit
  expect_equal(in_unit(1e-5), in_unit(pi / 10))
})

test_that("the versions of the turn of the year weigh less at other times, and the reverse", {
  weights <- function(today) version_relevance(as.Date(today), rep(TRUE, 53), 7)
  expect_identical(which(weights("2023-01-19")$relevance < 1), 2:3)
  christmas <- weights("2022-12-29")
  expect_identical(which(christmas$relevance > 1), 51:52)
  expect_gt(christmas$noise_factor, 1)
})

# A simulated line list with so many cases on each of the `dates`, as it stood `today`.
listed_cases <- function(dates, cases, delays, today, ...) {
  list <- data.frame(region = "A", date = rep(dates, each = cases))
  list$as_of <- list$date + with_seed(1, delays(nrow(list)))
  quietly(epi_panel(list[list$as_of <= today, ], as_of = "as_of", cases = NULL, ...))
}
last_medians <- function(panel, window = 1) {
  quietly(nowcast_incidence(panel, quantiles = 0.5, window = window))$predicted
}

late_of <- function(panel) {
  late_reports(panel, panel_index(panel), panel_versions(panel, NULL, "cases"), "cases")
}

test_that("weeks and months that are reported day by day are compared at the same age", {
  weeks <- as.Date("2023-01-02") + 7 * 0:39
  by_week <- listed_cases(weeks, 1000, function(n) sample(0:27, n, TRUE), max(weeks) + 6)
  expect_equal(last_medians(by_week), 1000, tolerance = 0.08)
  months <- seq(as.Date("2021-01-01"), by = "month", length.out = 30)
  by_month <- listed_cases(months, 1000, function(n) sample(0:89, n, TRUE), max(months) + 29)
  expect_equal(last_medians(by_month), 1000, tolerance = 0.08)
})

test_that("days of which nothing is in yet follow the trend, and a few cases do not overturn it", {
  days <- as.Date("2023-03-01") + 0:139
  today <- max(days)
  slow <- listed_cases(days, 100, function(n) 2 + rpois(n, 3), today, until = today)
  expect_equal(last_medians(slow, 5), rep(100, 5), tolerance = 0.12)
  early <- function(n) c(rpois(n - 4, 4), numeric(4))
  expect_lt(last_medians(listed_cases(days, 30, early, today)), 50)
  very_slow <- listed_cases(days, 100, function(n) rgeom(n, 1 / 26), today)
  expect_warning(late_of(very_slow), class = "epispread_long_delays")
})

test_that("a missed version, a backlog or a snapshot in another unit leaves the nowcast sound", {
  versions <- reported_versions(matrix(500, 40, 3), c(0.5, 0.3, 0.15, 0.05))
  today <- max(versions$as_of)
  missed <- versioned_panel(subset(versions, region != "R03" | as_of < today))
  expect_equal(tail(last_medians(missed, 2), 2), c(500, 500), tolerance = 0.08)
  backlog <- versions$date == today - 42 & versions$as_of == today - 21
  spiked <- versioned_panel(transform(versions, cases = cases * ifelse(backlog, 10, 1)))
  expect_true(all(abs(nowcast_incidence(spiked, NULL, c(0.05, 0.95), 1)$predicted - 500) < 100))
  snapshots <- stack_frames(lapply(unique(versions$as_of), function(day) {
    unit <- if (day == today - 21) 10 else 1
    transform(versions_on(versions, day), as_of = day, cases = cases * unit)
  }))
  panel <- quietly(epi_panel(snapshots, as_of = "as_of"))
  expect_equal(panel$cases, versioned_panel(versions)$cases)
  expect_equal(last_medians(panel), rep(500, 3), tolerance = 0.08)
})

test_that("versions or cases that are all missing are named, and a backtest needs no versions", {
  versions <- reported_versions(matrix(500, 60, 1), c(0.5, 0.5))
  panel <- versioned_panel(versions)
  empty <- transform(versions, cases = NA_real_)
  expect_warning(nowcast_incidence(panel, empty), class = "epispread_no_versions")
  expect_refusal(nowcast_incidence(transform(panel, cases = NA_real_), versions), "are missing")
  once <- versioned_panel(transform(panel[c("region", "date", "cases")], as_of = max(date)))
  expect_gt(nrow(quietly(backtest(once, "naive", horizon = 2))), 0)
})

# A simulated line list of so many `days`, with a daily mean of `rates` in its regions. `report`
# gives the cases' days of report. Returns the `panel` on its last day, and the `final` counts.
sparse_list <- function(rates, days, seed, report = function(cases) five_days_on(cases$date)) {
  withr::local_seed(seed)
  final <- matrix(rpois(days * length(rates), rep(rates, each = days)), days)
  today <- as.Date("2023-06-04")
  cases <- data.frame(
    region = sprintf("R%02d", rep(col(final), final)), date = today - days + rep(row(final), final)
  )
  cases$as_of <- report(cases)
  known <- cases[cases$as_of <= today, ]
  panel <- quietly(epi_panel(known, as_of = "as_of", cases = NULL, until = today))
  list(panel = panel, final = final)
}
five_days_on <- function(dates) dates + rnbinom(length(dates), 4, mu = 5)

test_that("the last days of a sparse or short line list are not taken as complete", {
  designs <- list(list(3, 25), list(1, 100), list(rep(0.5, 10), 40))
  for (design in designs) {
    runs <- sapply(1:20, function(seed) {
      simulated <- sparse_list(design[[1]], design[[2]], seed)
      late <- late_of(simulated$panel)
      limits <- late_quantiles(late, c(0.05, 0.95), 31:35)
      final <- c(tail(simulated$final, 5))
      c(
        to_come = tail(expected_changes(late), 1), last = mean(late$median[35, ]),
        covered = mean(limits[, 1] <= final & final <= limits[, 2]), width = mean(diff(t(limits)))
      )
    })
    rate <- design[[1]][1]
    expect_gt(min(runs["to_come", ]), 0.4)
    expect_equal(mean(runs["last", ]) / rate, 1, tolerance = 0.2)
    expect_gt(mean(runs["covered", ]), 0.88)
    expect_lt(mean(runs["width", ]), 1.5 * diff(qpois(c(0.05, 0.95), rate)))
  }
})

test_that("the cases to come of a small count are negative binomial, as derived on paper", {
  # Each week has 8 cases, of which 2 come in at once and 6 a week later.
  late <- late_of(versioned_panel(late_versions(counts_panel(rep(8, 60), period = 7), 0.25)))
  rules <- nowcast_tuning
  neighbours <- 8 * sum(rules$rate_memory^(1:12)) + rules$prior_cases
  size <- 1 / (1 / neighbours + rules$rate_variance) + 2
  expect_equal(c(late$median), rep(8, 10), tolerance = 0.005)
  expect_equal(late$size[10], size)
  levels <- c(0.025, 0.25, 0.5, 0.75, 0.975)
  expect_equal(c(late_quantiles(late, levels, 10)), 2 + qnbinom(levels, size, mu = 6))
  expect_equal(c(late_quantiles(late, levels, 9)), rep(8, 5))
})

test_that("rates, counts that fall and counts that are nearly complete are not taken for cases", {
  final <- counts_panel(rep(8, 60), period = 7)
  versions <- late_versions(final, 0.25)
  others <- list(
    rates = transform(versions, cases = cases * pi / 10), prompt = late_versions(final, 7 / 8),
    falling = late_versions(final, rep(c(0.25, 0.25, 1.25), 20))
  )
  for (name in names(others)) {
    expect_true(all(is.na(late_of(versioned_panel(others[[name]]))$size)), label = name)
  }
})

test_that("few cases keep the delays of their region and of the weekdays", {
  prompt_first <- function(cases) {
    replace(five_days_on(cases$date), cases$region == "R01", cases$date[cases$region == "R01"])
  }
  late <- late_of(sparse_list(rep(4, 4), 80, 1, prompt_first)$panel)
  to_come <- colSums(late$median - late$reported)
  expect_lt(to_come[1], 0.25 * min(to_come[-1]))
  # All is reported on Sundays, and today is one.
  on_sundays <- function(cases) cases$date + 6 - weekday_number(cases$date)
  late <- late_of(sparse_list(rep(4, 4), 80, 1, on_sundays)$panel)
  expect_lt(sum(late$median - late$reported), 0.15 * sum(late$reported[29:35, ]))
})

test_that("a short history whose cases all came in late stays near the pace of its reports", {
  today <- as.Date("2023-06-04")
  found_late <- function(cases) pmax(five_days_on(cases$date), today - rbinom(nrow(cases), 3, 0.5))
  for (seed in 1:5) {
    panel <- sparse_list(5, 20, seed, found_late)$panel
    # The delays cannot be told from growth here. Reports that went on as on the four days that had
    # any, and a half more, would give this many cases a day.
    most <- 1.5 * sum(panel$cases) / 4
    expect_lt(mean(late_of(panel)$median[29:35]), most)
  }
})

test_that("a region that missed versions counts its ages from its own last one", {
  for (size in c(8, 8000)) {
    versions <- late_versions(counts_panel(matrix(size, 60, 3), period = 7), 0.25)
    missed <- subset(versions, region != "R03" | as_of < max(as_of) - 7)
    late <- late_of(versioned_panel(missed))
    expect_identical(late$reported[7:10, 3], c(size, size / 4, NA, NA))
    expect_equal(late$median[7:10, ], matrix(size, 4, 3), tolerance = 0.02)
  }
})

test_that("a region that missed versions is corrected as on its own last weekday", {
  slow_on_mondays <- function(t, region) if (t %% 7 == 1) c(0.2, 0.8) else c(0.7, 0.3)
  versions <- reported_versions(matrix(5000, 101, 2), slow_on_mondays, period = 1)
  late <- late_of(versioned_panel(subset(versions, region == "R01" | as_of < max(as_of) - 1)))
  expect_equal(late$median[33, 2], 5000, tolerance = 0.1)
})

test_that("versions that a region missed teach nothing of its delays", {
  versions <- late_versions(counts_panel(matrix(8000, 60, 2), period = 7), 0.25)
  today <- max(versions$as_of)
  # The second region's last version has a count that is far too low, and none has come since.
  missed <- subset(versions, region == "R01" | as_of <= today - 21)
  last_shape <- function(last_report) {
    missed$cases[missed$region == "R02" & missed$date == today - 21] <- last_report
    late_of(versioned_panel(missed))$shape[, 10]
  }
  expect_equal(last_shape(1000), last_shape(2000), tolerance = 0.01)
})

test_that("a few cases are still to come on a Friday, though none will at the weekend", {
  # Half of each day's 8 cases come in on that day and half on the next, but none at weekends.
  friday <- as.Date("2023-06-02")
  days <- friday - 79:0
  by_monday <- function(n) {
    delays <- rep_len(0:1, n)
    delays + c(0, 0, 0, 0, 0, 2, 1)[weekday_number(rep(days, each = 8) + delays) + 1]
  }
  late <- late_of(listed_cases(days, 8, by_monday, friday))
  expect_identical(late$reported[35], 4)
  expect_equal(late$median[35], 8, tolerance = 0.15)
})

test_that("an interval goes below the report only if counts have fallen", {
  final <- counts_panel(final_counts(60, rep(1000, 4)), period = 7)
  lowest <- function(shares) {
    late <- late_of(versioned_panel(late_versions(final, with_seed(1, sample(shares, 240, TRUE)))))
    c(late_quantiles(late, 0.01, 10)) - late$reported[10, ]
  }
  expect_true(all(lowest(c(0.9, 1, 1, 1.1)) < -30))
  expect_identical(lowest(c(0.9, 1, 1, 1)), numeric(4))
})

test_that("the last count is less certain at the turn of the year", {
  final <- counts_panel(matrix(1e5, 30, 4), period = 7)
  versions <- late_versions(final, with_seed(1, runif(120, 0.88, 0.92)))
  scale_on <- function(today) {
    shift <- as.Date(today) - max(versions$as_of)
    moved <- transform(versions, date = date + shift, as_of = as_of + shift)
    late_of(versioned_panel(moved))$scale[10, ]
  }
  ratios <- scale_on("2022-12-26") / scale_on("2022-10-31")
  expect_equal(ratios, rep(nowcast_tuning$year_end_noise, 4), tolerance = 0.15)
})
