test_that("each form meets its conditions", {
  slope <- function(spec, x) diff(predict(spec, x + c(0, 1e-7))) / 1e-7
  for (form in c("linear", "quadratic", "concave", "convex")) {
    expect_equal(predict(undocumented(form, 0.2, 0.6, 0.9), c(0, 1, 4)), c(0.2, 0.9, 0.9))
  }
  expect_equal(predict(undocumented("linear"), 0.5), 0.55)
  expect_equal(predict(undocumented(), 0.5), 0.7)
  expect_lt(slope(undocumented("concave"), 1 - 1e-7), 1e-6)
  expect_lt(slope(undocumented("convex"), 0), 1e-6)
  cubic <- undocumented("cubic", gamma = c(0.6, 0.8))
  expect_equal(predict(cubic, c(0, 0.25, 0.5, 1)), c(0.1, 0.6, 0.8, 1))
})

test_that("validity is exact at the quadratic's limits and for the cubic", {
  for (gamma in c(0.325, 0.775)) expect_s3_class(undocumented(gamma = gamma), "undocumented")
  for (gamma in c(0.324999, 0.775001)) expect_refusal(undocumented(gamma = gamma), "0.325 to 0.775")
  expect_refusal(undocumented("cubic", gamma = c(0.35, 0.7)), "falls")
  expect_refusal(undocumented("cubic", gamma = c(0.65, 0.7)), "falls")
  expect_refusal(undocumented("cubic"), "2 values")
  withr::local_seed(1)
  grid <- outer(seq(0, 1, length.out = 5001), 0:3, `^`)
  for (trial in 1:60) {
    gamma <- sort(runif(2, 0.1, 1))
    f <- grid %*% solve(outer(c(0, 0.25, 0.5, 1), 0:3, `^`), c(0.1, gamma, 1))
    spec <- tryCatch(undocumented("cubic", gamma = gamma), epispread_error = function(e) NULL)
    expect_equal(is.null(spec), any(diff(f) < 0))
  }
})

test_that("infections follow from tests per living person", {
  panel <- data.frame(
    region = "A", date = as.Date("2020-03-01") + 0:2, cases = c(11, 0, 20), deaths = c(0, 0, 100),
    tests = c(500, 400, 450), population = 1000
  )
  daily <- infections(panel, undocumented("linear"))
  expect_equal(daily$f, c(0.55, 0.46, 0.55))
  expect_equal(daily$total, c(20, 0, 20 / 0.55))
  expect_equal(daily$documented + daily$undocumented, daily$total)
  expect_equal(infections(panel, undocumented("linear", tests = "cumulative"))$f, c(0.55, 0.91, 1))
  expect_refusal(infections(within(panel, tests[2] <- NA)), "missing for A on 2020-03-02")
  expect_refusal(
    infections(within(panel, tests <- 0), undocumented("linear", f_min = 0)),
    "is 0.*A on 2020-03-01, A on 2020-03-03"
  )
  thin <- undocumented("linear", f_min = 0.02, deplete = "all")
  expect_refusal(infections(within(panel, tests <- 0), thin), "exceed.*A on 2020-03-03")
})

test_that("depletion by all infections equals a model of those infections", {
  panel <- simulate_panel(2, 40, seed = 1)
  spec <- undocumented(f_min = 0.3, deplete = "all")
  scaled <- panel[c("region", "date", "cases", "deaths", "population")]
  scaled$cases <- infections(panel, spec)$total
  expect_equal(coef(fit_spread(panel, spread_model(undocumented = spec))), coef(fit_spread(scaled)))
})

test_that("infections beyond the population warn with region and date", {
  panel <- transform(one_region(rep(40, 5)), population = 1000, tests = 0)
  expect_warning(infections(panel), "A on 2020-03-03.*200%")
})

test_that("the shares are drawn as curves, and infections as their tests and share", {
  plot <- autoplot(undocumented("linear"), undocumented("convex", 0.2))
  line <- drawn_layers(plot)$line
  x <- 0:100 / 100
  expect_equal(line$x, c(x, x))
  expect_equal(line$y[order(line$group)], c(0.2 + 0.8 * x^2, 0.1 + 0.9 * x))
  expect_equal(drawn_layers(plot)$blank$y, c(0, 1))
  data <- cbind(regions_table(A = c(1, NA), B = 1:2), tests = c(10, NA, 30, 40), population = 100)
  result <- infections(data, undocumented("linear", 0.5))
  line <- drawn_layers(autoplot(result, "B"))$line
  expect_equal(line$y[order(line$group)], c(0.65, 0.7, 0.3, 0.4))
  expect_equal(sum(!is.na(drawn_layers(autoplot(result))$line$y)), 6)
})

test_that("a specification prints its settings, and refuses what is not a share", {
  expect_output(
    print(undocumented()),
    "^Documented share: quadratic, 0.1 to 1, gamma 0.7\n  tests: daily\n  deplete: documented$"
  )
  expect_equal(format(undocumented("linear")), "linear, 0.1 to 1")
  expect_signal(undocumented(f_min = 2), "a number (at least 0 and at most 1)")
  expect_signal(undocumented(f_max = 2), "a number (at least 0.1 and at most 1)")
  expect_signal(undocumented(gamma = 2), "numbers (at least 0 and at most 1)")
  expect_signal(predict(undocumented(), -0.1), "none negative")
  expect_equal(predict(undocumented(), c(NA, 0)), c(NA, 0.1))
  # The cubic 0.1 + 1.6 x - 4.8 x^2 + 4 x^3 has its least slope, -0.32, at 0.4.
  expect_signal(undocumented("cubic", 0.1, c(0.2625, 0.2), 0.9), "slope is -0.32 at x = 0.4.")
})

test_that("infections may reach the population, and earlier cases are scaled by the first share", {
  data <- transform(regions_table(A = c(20, 30)), tests = 0, population = 100)
  all <- undocumented("linear", 0.5, deplete = "all")
  expect_equal(expect_silent(infections(data, all))$total, c(40, 60))
  expect_signal(infections(transform(data, tests = c(0, -1))), "negative for A on 2020-03-02.")
  data <- transform(regions_table(A = c(NA, 0, 2, 3)), tests = c(NA, 0, 25, 50), population = 100)
  data$cum_cases <- c(5, 5, 7, 10)
  scaled <- scale_up(as_panel(data), undocumented("linear", 0, deplete = "all"), NULL)
  expect_equal(scaled$left, c(NA, 20, 28, 34))
})
