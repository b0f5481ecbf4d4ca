test_that("the first screen has six answers and two figures", {
  skip_if_not_installed("knitr")
  panel <- growing_panel(c(1.3, 1.1))
  html <- report_lead(study_of(panel))
  expect_length(grep("<dt>", html), 6)
  expect_length(grep("<figure>", html), 2)
  expect_says(
    html, big_number(sum(panel$cases)), " reported cases in 2 regions, by day from 4 January"
  )
})

test_that("the data are described by their totals, place, dates and source", {
  panel <- counts_panel(cbind(c(1000, 2000), 5), c(1, 2, NA, NA), period = 7)
  dates <- ", by week from 4 January 2021 to 11 January 2021."
  about <- function(...) page_text(say_about(study_of(...)))
  expect_equal(about(panel), paste0("3,010 reported cases and 3 deaths in 2 regions", dates))
  credited <- about(panel[3:4, ], source = "Us")
  expect_equal(credited, paste0("10 reported cases in R02", dates, " Data: Us."))
  expect_match(about(monthly_panel(1:3)), "by month from January 2015 to March 2015.$")
  expect_equal(lapply(list("a", c("a", "b")), in_words), list("a", "a and b"))
})

test_that("the total is drawn in sums of a week, and its forecast goes on from the last", {
  study <- simulated_study("day")
  figure <- without_image(figure_total, study)
  expect_equal(
    figure$html, "Figure: Cases in the 7 days to each date, and the forecast with its 90% interval"
  )
  sums <- rowSums(embed(rowsum(study$panel$cases, study$panel$date), 7))
  expect_same(figure$plot$data$level, sums)
  drawn <- drawn_layers(figure$plot)
  expect_equal(max(drawn$area$ymax), max(sums))
  expect_equal(drawn$line$x, as.double(study$end) + c(0, 7, 14))
  expect_equal(drawn$line$y, c(sums[54], study$outlook$total$median))
  expect_equal(drawn$ribbon$ymax, c(sums[54], study$outlook$total$high))
})

test_that("the figure has half a year of days, three years of weeks or five of months", {
  figure <- function(panel) {
    study <- quietly(study_of(panel))
    study$outlook <- "None."
    without_image(figure_total, study)
  }
  panels <- list(counts_panel(1:200), counts_panel(1:200, period = 7), monthly_panel(1:70))
  figures <- lapply(c(panels, list(counts_panel(1:8))), figure)
  expect_equal(vapply(figures, function(x) nrow(x$plot$data), 1), c(182, 156, 60, 2))
  expect_equal(figures[[3]]$html, "Figure: Cases by month")
  expect_refusal(figure(counts_panel(1:7)), "too short")
})

test_that("regions are mapped if they have places, and otherwise the highest 16 are bars", {
  panel <- counts_panel(matrix(100 * 1:17, 3, 17, byrow = TRUE), period = 7)
  figure <- function(...) without_image(figure_places, study_of(...))
  bars <- figure(panel)
  expect_equal(bars$html, "Figure: Cases per 100,000 in the last week: the 16 highest regions")
  drawn <- drawn_layers(bars$plot)$col
  expect_same(drawn$x[order(drawn$y)], 2:17)
  expect_equal(figure(panel[1:48, ])$html, "Figure: Cases per 100,000 in the last week")
  expect_refusal(figure(panel, shapes = data.frame(name = "R01")), "region")
  panel$long <- rep(c(NA, 2:17), each = 3)
  panel$lat <- 45
  map <- figure(panel)
  expect_equal(map$html, "Map: Cases per 100,000 in the last week")
  expect_equal(drawn_layers(map$plot)$point$x, 2:17)
  expect_equal(map$plot$labels$caption, "Not on the map: R01.")
})

test_that("one region has no answer to where, and a long name is cut short on its bar", {
  skip_if_not_installed("knitr")
  expect_equal(page_text(grep("<dt>", report_lead(study_of(counts_panel(1:3))), value = TRUE)), c(
    "Now", "Next", "Track record", "Take care"
  ))
  panel <- counts_panel(cbind(1:2, 3:4), period = 7)
  panel$name <- rep(c(strrep("a", 40), "b"), each = 2)
  bars <- without_image(figure_places, study_of(panel))$plot$data
  expect_equal(levels(bars$name), c(strrep("a", 28), "b"))
})

test_that("a doubt stands at the top with its advice, and reaches the console", {
  skip_if_not_installed("knitr")
  expect_warning(study <- study_of(counts_panel(cumsum(1:40))), "running totals")
  top <- page_text(report_lead(study))
  expect_match(top[1], "^Check these warnings")
  expect_match(top[2], "as if they were running totals. If they are, read the data with")
  expect_says(say_doubts(study), "with <code>cumulative = TRUE</code>.")
  expect_says(say_care(study), "See the warnings at the top")
  early <- counts_panel(outer(round(20 * 1.3^(1:12)), 1:3), period = 7)
  expect_null(say_doubts(study_of(early)))
})

test_that("the page names the column that it counted, and lists names with commas apart", {
  table <- data.frame(day = as.Date("2021-01-01") + 0:9, total_cases = cumsum(10:1))
  spec <- panel_spec(quietly(read_panel(table)))
  expect_match(say_counted(spec, FALSE), "the column .total_cases., read as running totals.$")
  expect_null(say_counted(NULL, TRUE))
  expect_equal(in_words(c("Cook, IL", "Kent, DE", "x")), "Cook, IL; Kent, DE; and x")
  expect_equal(in_words(letters[1:5], most = 3), "a, b, c and 2 more")
})
