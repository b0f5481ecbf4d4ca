test_that("a fake has the real spells, on other dates and in regions of like rank", {
  score <- rbind(NA, matrix(1:20, 49, 20, byrow = TRUE))
  spells <- list(date = c(10, 10, 30), length = c(2, 2, 2), rank = c(0.98, 0.98, 0.02))
  fakes <- with_seed(1, replicate(20, fake_measure(spells, score)))
  expect_true(all(apply(fakes, 3, sum) %in% 4:6))
  expect_true(all(which(apply(fakes, 2, sum) > 0) %in% c(1:2, 18:20)))
  expect_gt(sum(apply(fakes, 1, sum) > 0), 30)
  expect_equal(with_seed(1, distinct_places(rep(0.99, 3), 4)), 2:4)
})

test_that("fakes seldom fool the estimator on a simulated epidemic, whatever the real effect", {
  withr::local_seed(1)
  before <- .Random.seed
  effect <- policy_effect(measure_panel(20, 140, 0.6), "order", fakes = 60)
  expect_equal(glance(effect)$fakes, 60)
  expect_lt(glance(effect)$fooled, 0.15)
  expect_identical(.Random.seed, before)
  effect$fakes$fooled <- 10
  expect_warning(warn_if_fooled(effect), "10 of 60")
  effect$fakes$fooled <- 9
  expect_silent(warn_if_fooled(effect))
})

test_that("the balance and the course are differences from the other regions", {
  order <- outer(1:80, c(30, 30, Inf, Inf), `>=`) + 0
  panel <- measure_panel(4, 80, 0.8, FALSE, order)
  panel$cases <- panel$cases * rep(c(4, 4, 1, 1), each = 80)
  study <- measure_study(panel)
  ground <- projection_ground(study)
  rows <- projection_rows(study$measure, ground$usable, 1, TRUE)
  rows <- with_exposure(rows, ground, study$measure, study)
  expect_equal(balance_of(rows)$difference[1], 2, tolerance = 1e-6)
  course <- subset(course_around(rows, study, 0.95), comparison == "as observed")
  week <- function(region, end) sum(panel$cases[80 * (region - 1) + end - 0:6])
  fall <- log(week(1, 54) / week(3, 54) / 4)
  expect_equal(course$estimate[course$period == 24], fall, tolerance = 1e-6)
  expect_equal(course$estimate[course$period == -8], 0, tolerance = 1e-6)
})

test_that("the balance of incidence is that of cases per head, as lm finds it", {
  rows <- with_seed(1, list(
    stratum = rep(1:2, 6), region = rep(1:6, each = 2), weight = runif(12), moved = 1:12 <= 4,
    controls = replicate(4, rnorm(12), simplify = FALSE)
  ))
  names(rows$controls) <- c("level", "size", "growth", "earlier_growth")
  data <- data.frame(rows[1:4], per_head = log(exp(rows$controls$level) / exp(rows$controls$size)))
  gap <- coef(lm(per_head ~ moved + stratum, data, weights = weight))[["movedTRUE"]]
  variance <- deviance(lm(per_head ~ stratum, data, weights = weight)) / sum(data$weight)
  expect_equal(balance_of(rows)$difference[1], gap / sqrt(variance))
})

test_that("fakes meet the counts as they would have been without the measure", {
  study <- measure_study(measure_panel(multiplier = 1))
  comparison <- compare_regions(study, projection_ground(study), NULL)
  fakes_with <- function(effect) {
    study$level <- study$level + effect * comparison$exposure$order
    comparison$effect$estimate <- effect
    with_seed(1, try_fakes(study, comparison, 12, level = 0.5))
  }
  plain <- fakes_with(0)
  expect_true(plain$fooled > 0 && plain$fooled < plain$tried)
  expect_identical(fakes_with(-1), plain)
  expect_identical(fakes_with(3), plain)
})

test_that("a real spell lasts until the measure changes again, or its region's dates end", {
  measure <- cbind(c(0, 1, 1, 0, 0), c(0, 0, 1, 1, 1), c(1, 0, 0, 0, 0), 0)
  rows <- projection_rows(list(measure), row(measure) > 1, 1, TRUE)
  rows$weight <- rep(1, length(rows$cells))
  rows$controls <- list(level = 5 - rows$region + 0)
  spells <- real_spells(list(measure = list(measure)), rows)
  expect_equal(spells[c("date", "length")], list(date = 2:3, length = 2:3))
})
