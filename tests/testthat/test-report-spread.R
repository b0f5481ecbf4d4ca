test_that("the sentences give the figures of the fits", {
  skip_if_not_installed("knitr")
  panel <- simulate_panel(2, 60, seed = 1)
  study <- study_of(panel, lag = 3)
  beta <- range(coef(select_spread(panel))[, "within"])
  expect_match(report_thesis(study)[1], sprintf("%.2f to %.2f more", beta[1], beta[2]))
  low <- vapply(select_spread(panel, spread_model(between = ~1)), function(fit) {
    confint(fit, vcov = "HC3-df")["between", 1]
  }, 1)
  expect_says(report_between(study), "above zero in ", sum(low > 0), " of 2")
  expect_says(quietly(report_undocumented(study)), "10% with no tests and 70% when")
  weekend <- coef(fit_spread(quietly(aggregate_regions(panel)), spread_model(lag = 7)))[, "weekend"]
  expect_says(say_weekend(study), big_number(weekend), " at a lag of 7 days")
})

test_that("the spread models of simulated days read as recorded", {
  skip_if_not_installed("knitr")
  study <- study_of(simulate_panel(2, 60, seed = 1))
  expect_page(suppressMessages(report_thesis(study)))
})

test_that("one region of weekly counts without a population has the plainest model", {
  study <- study_of(counts_panel(seasonal_counts(0.2, 100), period = 7)[1:3])
  html <- report_thesis(study)
  expect_match(html[1], "with [0-9.]+ more cases in the same region 1 week later[.]<")
  expect_says(html, "everyone stays susceptible. </p>")
  expect_no_match(toString(html), "weekend|Model 1 for all regions")
  expect_equal(total_model(study)$susceptible, 1)
  expect_null(say_weekend(list(lag = 14L)))
  expect_false(has_values(list(a = c(0, NA)), "a"))
  expect_true(has_values(list(a = c(0.5, NA)), "a"))
})

test_that("the figure has Model 1 on all dates so far, and recent dates without a baseline", {
  for (unit in c("day", "week")) {
    study <- simulated_study(unit)
    plot <- without_image(report_rolling, study)$plot
    drawn <- drawn_layers(plot)
    lines <- split(drawn$line$y, drawn$line$group)
    expect_same(lengths(lines), if (unit == "day") c(55 - 49, 53 - 13) else c(22 - 11, 22 - 3))
    whole <- select_spread(study$total, total_model(study))
    expect_equal(tail(lines[[1]], 1), coef(whole)[[1, "within"]])
    expect_equal(drawn$hline$yintercept, 1)
    expect_equal(plot$coordinates$limits$y, c(0, min(max(drawn$line$y, 1.2), 3)))
  }
  # Without a baseline, the coefficient is about the ratio of the cases to those before.
  ratios <- exp(diff(log(study$total$cases)))
  expect_equal(tail(lines[[2]], 1), mean(tail(ratios, 4)), tolerance = 0.03)
})

test_that("the tables say when they have only the largest regions", {
  study <- study_of(counts_panel(seasonal_counts(0.2), period = 7))
  study$shown <- c("R02", "R03")
  study$part <- study$panel[study$panel$region != "R01", ]
  expect_says(report_thesis(study), "The tables cover the 2 regions with the most cases.")
  expect_says(report_data(study), "Totals at the last report in the 2 regions with the most cases")
  expect_named(select_between(study), study$shown)
})
