expect_window <- function(path, reference, region, date) {
  ours <- path[path$region == region & path$date == date, ]
  expected <- cbind(coef(reference), sqrt(diag(vcov(reference))), confint(reference))
  expected <- expected[match(ours$term, rownames(expected)), , drop = FALSE]
  gap <- abs(as.matrix(ours[4:7]) - expected) / pmax(abs(expected), expected[, 2])
  testthat::expect_equal(c(is.na(ours[4:7])), c(is.na(expected)))
  testthat::expect_lt(max(gap, na.rm = TRUE), 1e-8)
  testthat::expect_equal(ours$nobs[1], nobs(reference))
}

test_that("windows equal lm over five years of real data", {
  panel <- quietly(clean_panel(read_panel(real_file("dpc", "dati-regioni.tar.xz"))))
  panel <- panel[panel$region %in% c("LOM", "MOL", "VEN"), ]
  data <- loop_design(panel)
  data <- data[data$region == "MOL" & !is.na(data$within), ]
  for (window in c(28, Inf)) {
    path <- roll_spread(panel, spread_model(between = ~1), window)
    for (last in c(seq(50, nrow(data), by = 43), nrow(data))) {
      rows <- data[max(1, last - window + 1):last, ]
      expect_window(path, lm(y ~ within + between + weekend, rows), "MOL", data$date[last])
    }
  }
})

test_that("every kind of pooling rolls, through gaps and terms that are constant in a window", {
  panel <- covariate_panel(4, 45)[-c(1:20, 60, 61), ]
  panel$lockdown <- as.numeric(panel$date > "2020-03-20")
  data <- loop_design(panel)
  data <- data[!is.na(data$within), ]
  formula <- y ~ within + lockdown + area + rain
  for (pooling in c("none", "pooled", "fixed")) {
    model <- spread_model(controls = ~ lockdown + area + rain, pooling = pooling)
    path <- quietly(roll_spread(panel, model, window = 11, min_obs = 8))
    own <- if (pooling == "none") data[data$region == "R2", ] else data
    region <- if (pooling == "none") "R2" else "Pooled"
    dates <- sort(unique(own$date))
    expect_equal(unique(path$date[path$region == region]), dates[-(1:7)])
    for (last in seq(8, length(dates), by = 2)) {
      rows <- own[own$date %in% dates[max(1, last - 10):last], ]
      reference <- lm(if (pooling == "fixed") update(formula, ~ region + .) else formula, rows)
      expect_window(path, reference, region, dates[last])
    }
  }
  expect_named(path, c(
    "region", "date", "term", "estimate", "std.error", "conf.low", "conf.high", "nobs"
  ))
})

test_that("selection in each window equals the best lm there", {
  panel <- covariate_panel(3, 40)
  data <- loop_design(panel)
  candidates <- paste("within", c("", "+ weekend", "+ rain", "+ weekend + rain"))
  for (pooling in c("none", "fixed")) {
    model <- spread_model(controls = ~ weekend + rain, pooling = pooling)
    path <- roll_spread(panel, model, window = 15, criterion = "BIC")
    own <- if (pooling == "none") data[data$region == "R1", ] else data
    for (date in as.list(unique(path$date)[c(1, 7, 15, 23)])) {
      rows <- own[own$date <= date & own$date > date - 15, ]
      fits <- lapply(paste("y ~", if (pooling == "fixed") "region +", candidates), lm, data = rows)
      expect_window(path, fits[[which.min(vapply(fits, BIC, 1))]], path$region[1], date)
    }
  }
})

test_that("two-stage and negative-binomial windows equal their fits", {
  panel <- covariate_panel(3, 40)
  cut <- panel[panel$date > max(panel$date) - 23, ]
  for (pooling in c("none", "fixed")) {
    models <- list(
      spread_model(instruments = ~ rain + heat, pooling = pooling),
      spread_model(family = "negbin", pooling = pooling)
    )
    for (model in models) {
      path <- roll_spread(panel, model, window = 20)
      last <- path[path$date == max(path$date), ]
      expected <- tidy(fit_spread(cut, model))
      columns <- c("estimate", "std.error")
      expect_same(last[columns], expected[expected$term %in% last$term, columns], 1e-5)
    }
  }
})

test_that("a region without a window is reported, and an all-zero one is NA", {
  panel <- simulate_panel(3, 60, seed = 1)[-(1:30), ]
  panel$cases[panel$region == "R2"] <- 0
  expect_warning(path <- roll_spread(panel), "R1: lag 3 leaves 27")
  expect_equal(failures(path)$region, "R1")
  expect_equal(is.na(path$estimate), path$region == "R2" & path$term == "within")
  expect_refusal(roll_spread(panel, min_obs = 99), "No region")
})

test_that("pooled windows need enough dates, and take a criterion or robust errors", {
  panel <- covariate_panel(2, 20)
  roll <- function(...) roll_spread(panel, spread_model(pooling = "pooled"), ...)
  expect_equal(unique(roll(min_obs = 17)$date), max(panel$date))
  expect_refusal(roll(min_obs = 18), "leaves 17 usable dates, and a window needs 18")
  expect_refusal(roll(window = 10, criterion = "AIC", vcov = "HC3"), "not both")
})

test_that("the variants are the four rolling fits, with 95% intervals from 50 rows on", {
  panel <- covariate_panel(1)
  spec <- undocumented()
  paths <- split(roll_spread(panel, variants = spec), ~variant)
  infections <- spread_model(undocumented = spec)
  expect_same(paths$`Documented cases`[-1], roll_spread(panel, min_obs = 50, level = 0.95))
  expect_same(paths$`Documented cases, selected by AIC`[-1], roll_spread(panel, criterion = "AIC"))
  expect_same(paths$`All infections`[-1], roll_spread(panel, infections))
  selected <- roll_spread(panel, infections, criterion = "AIC")
  expect_same(paths$`All infections, selected by AIC`[-1], selected)
})
