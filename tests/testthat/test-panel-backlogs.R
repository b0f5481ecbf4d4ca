days <- as.Date("2020-03-01") + 0:39
daily <- data.frame(region = "A", date = days, cases = rep(c(5, 9, 4, 7), 10L))

test_that("a backlog of cases is flagged, and spreading it keeps the totals and can be undone", {
  cases <- replace(rep(c(100, 140), 20), 25, 5000)
  panel <- one_region(cases)
  expect_equal(repairs(panel)$before, 5000)
  expect_message(clean_panel(panel), "A on 2020-03-25", class = "epispread_backlog")
  spread <- quietly(clean_panel(panel, backlogs = "spread"))
  expect_equal(spread$cases[25:40], c(120, cases[26:40]))
  expect_equal(spread$cases[1:24], cases[1:24] * (1 + 4880 / 2880), tolerance = 0.005)
  expect_equal(spread$cases, round(spread$cases))
  expect_equal(spread$cum_cases, cumsum(spread$cases))
  expect_equal(sum(spread$cases), sum(cases))
  expect_silent(clean_panel(spread))
  expect_equal(as_published(spread)[c("cases", "cum_cases")], panel[c("cases", "cum_cases")])
})

test_that("Bolzano's backlog is flagged, and its beta returns when it is spread", {
  skip_if_not_installed("covid19italy")
  panel <- quietly(read_panel(covid19italy::italy_region, until = "2021-07-31"))
  panel <- subset(panel, region == "BZ")
  expect_equal(subset(repairs(panel), date == "2021-03-22")$before, 10696)
  beta <- function(backlogs) {
    cleaned <- quietly(clean_panel(panel, backlogs = backlogs))
    coef(fit_spread(cleaned, spread_model(lag = 7)))[, "within"]
  }
  expect_lt(beta("keep"), 0.3)
  expect_gt(beta("spread"), 0.8)
})

test_that("a recount is flagged once and left as it is", {
  panel <- epi_panel(transform(daily, deaths = replace(rep(2, 40L), 25L, 150)))
  expect_equal(as.list(repairs(epi_panel(panel)))[1:5], list(
    region = "A", date = days[25L], variable = "deaths", before = 150, after = 150
  ))
  expect_equal(panel$deaths[25L], 150)
})

test_that("weekly reports and a report after a gap are not recounts", {
  weekly <- transform(daily, deaths = rep_len(c(70, rep(0, 6L)), 40L))
  expect_equal(nrow(repairs(epi_panel(weekly))), 0L)
  gap <- transform(daily, deaths = replace(rep(2, 40L), 30L, 40))[-(11:29), ]
  expect_equal(nrow(repairs(epi_panel(gap))), 0L)
})

backlogs_in <- function(..., variable = "cases", rows = TRUE) {
  data <- regions_table(...)[rows, ]
  data[[variable]] <- data$cases
  find_backlogs(data, variable, panel_index(data))
}

test_that("a backlog is at least 100 cases or 20 deaths, and 14 times the mean of 7 or more", {
  found <- function(...) length(backlogs_in(...)$rows) == 1
  expect_true(found(A = c(100, rep(1, 7))))
  expect_false(found(A = c(99, rep(1, 7))))
  expect_false(found(A = c(100, rep(1, 6)), B = rep(1, 9)))
  expect_true(found(A = c(rep(1, 7), 20), variable = "deaths"))
  expect_false(found(A = c(rep(1, 7), 19), variable = "deaths"))
  expect_equal(backlogs_in(A = rep(900, 3), B = c(140, rep(10, 7))), list(rows = 4, usual = 10))
  expect_false(found(A = c(139, rep(10, 7))))
  expect_equal(backlogs_in(A = c(500, -9, NA, rep(7, 6)))$usual, 6)
})

test_that("a backlog is 3 times each of the 14 reports on either side", {
  with_rival <- function(offset, size) {
    16 %in% backlogs_in(A = replace(rep(1, 31), c(16, 16 + offset), c(300, size)))$rows
  }
  for (offset in c(-14, -1, 1, 14)) expect_false(with_rival(offset, 101))
  for (offset in c(-15, 15)) expect_true(with_rival(offset, 101))
  expect_true(with_rival(1, 100))
})

test_that("a report after a gap is judged by the day", {
  after_gap <- function(size) backlogs_in(A = c(10, 0, size, rep(10, 7)), rows = -2)
  expect_equal(after_gap(280), list(rows = 2, usual = 20))
  expect_length(after_gap(279)$rows, 0)
})

test_that("the excess is shared in proportion to earlier counts, or evenly if they are all 0", {
  backlog_shares <- function(counts, usual) .Call(C_r_backlog_shares, counts, usual)
  expect_equal(backlog_shares(c(1, -2, 3, 45), 5), c(10, 0, 30, -40))
  expect_equal(backlog_shares(c(0, 0, 0, 12), 2), c(3, 4, 3, -10))
  expect_equal(backlog_shares(c(0.5, 1.5, 12), 2), c(2.5, 7.5, -10))
  expect_equal(backlog_shares(c(1, 12), 2), c(10, -10))
  expect_equal(c(backlog_shares(12, 2), backlog_shares(c(1, 1), 2)), c(0, 0, 0))
})

test_that("backlogs are named largest first, and spreading logs each side of the move", {
  panel <- epi_panel(regions_table(A = c(1, 201, rep(1, 8)), B = c(2, 302, rep(2, 8))))
  expect_signal(clean_panel(panel), "may be backlogs: B on 2020-03-02, A on 2020-03-02.")
  log <- repairs(quietly(clean_panel(panel, backlogs = "spread")))
  expect_equal(log$after[log$reason == "share of a later backlog"], c(201, 302))
  expect_equal(log$after[log$reason == "backlog spread over earlier dates"], c(1, 2))
})
