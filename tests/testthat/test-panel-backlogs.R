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
