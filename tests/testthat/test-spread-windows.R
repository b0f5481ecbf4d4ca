test_that("robust windows equal the fit of each window", {
  panel <- covariate_panel(4, 50)
  last_window <- function(model, kind) {
    path <- roll_spread(panel, model, window = 30, vcov = kind)
    recent <- fit_spread(panel[panel$date > max(panel$date) - 33, ], model)
    table <- tidy(recent, TRUE, vcov = kind)
    path <- path[path$date == max(path$date) & path$term %in% table$term, ]
    columns <- c("estimate", "std.error", "conf.low")
    expect_same(path[columns], table[table$term %in% path$term, columns], 1e-6)
  }
  for (kind in c("HC3", "HC3-df", "HAC", "driscoll-kraay")) last_window(spread_model(), kind)
  last_window(spread_model(pooling = "fixed"), "cluster")
  last_window(spread_model(pooling = "pooled", date_effects = TRUE), "classical")
  last_window(spread_model(family = "negbin", baseline = NULL), "classical")
  last_window(spread_model(family = "negbin"), "HC3")
  expect_refusal(roll_spread(panel, vcov = "cluster"), "two regions")
})

test_that("the renewal beta is above 1 on Italy's days of clear growth", {
  panel <- quietly(
    clean_panel(read_panel(real_file("dpc", "dati-regioni.tar.xz"), until = "2021-07-27"))
  )
  model <- spread_model(
    controls = NULL, lag = lag_distribution(4.7, 2.9), baseline = NULL, family = "negbin"
  )
  panel$week <- ave(panel$cases, panel$region, FUN = function(x) trailing_sums(zero_missing(x), 7))
  panel$before <- ave(panel$week, panel$region, FUN = function(x) c(rep(NA, 21), head(x, -21)))
  days <- merge(quietly(roll_spread(panel, model, window = 14)), panel)
  expect_lt(with(days, mean(estimate[which(week > 200 & week > 1.5 * before)] < 1)), 0.1)
})

test_that("a count model's window without cases is NA, by either route", {
  panel <- one_region(c(5, 9, 4, 7, 12, 6, 3, numeric(6)))
  for (kind in c("classical", "HC3")) {
    model <- plain_model(NULL, family = "negbin", pooling = "none")
    path <- roll_spread(panel, model, window = 6, vcov = kind)
    expect_equal(path$estimate, c(41, 32, 28, 21, 9, 3, NA) / 6, tolerance = 1e-6)
    expect_equal(path$nobs, rep(6, 7))
  }
})
