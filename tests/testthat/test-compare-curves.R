test_that("models are ranked on cumulative cases", {
  panel <- sird_panel()
  table <- compare_diffusion(panel, list("logistic", mine = diffusion_model("gompertz"), "sird"))
  expect_identical(table$rank, rep(1:3, 2))
  expect_identical(table$model[table$rank == 1], c("sird", "sird"))
  own <- table[table$region == "A", ]
  expect_equal(own$AIC[own$model == "mine"], AIC(fit_diffusion(panel, "gompertz")$A))
  rss <- sum((panel$cum_cases[1:70] - rowSums(fitted(fit_sird(panel)$A, "compartments")))^2)
  expect_equal(own$bic_rss[1], 70 * log(rss / 70) + 5 * log(70))
})

test_that("what cannot be fitted is reported", {
  short <- data.frame(region = "A", date = as.Date("2020-03-01") + 0:6, cases = c(1:4, 3:1))
  expect_message(
    expect_warning(table <- compare_diffusion(short), class = "epispread_unfitted"), "dmp_tests"
  )
  expect_setequal(table$model, c("logistic", "dmp"))
  expect_identical(failures(table)$model, c("gbm_rect", "bemmaor_rect", "dmp_seasonal"))
  expect_refusal(compare_diffusion(short, "sird"), "recovered")
  expect_refusal(compare_diffusion(short, "gbm_rect"), "too short")
  expect_refusal(compare_diffusion(short, c("dmp", "dmp")), "More than one")
  expect_refusal(compare_diffusion(short, 1), "models")
})

test_that("a comparison draws each observation once, and a line or a panel for each model", {
  panel <- sird_panel()
  comparison <- compare_diffusion(panel, c("logistic", "gompertz"))
  fits <- attr(comparison, "fits")
  layers <- drawn_layers(autoplot(comparison))
  expect_equal(layers$point$y, panel$cases[-c(1, 71)])
  expect_equal(c(table(layers$line$colour, layers$line$PANEL)), rep(69, 4))
  second <- layers$line$y[layers$line$group == 2 & layers$line$PANEL == 1]
  expect_equal(second, diff(fitted(fits$gompertz$A)))
  one <- autoplot(comparison, "cumulative", "B", horizon = 2)
  layers <- drawn_layers(one)
  expect_equal(one$labels$subtitle, "B")
  expect_same(split(layers$line$y, layers$line$PANEL), lapply(fits, function(by) fitted(by$B)))
  expect_equal(layers$line.1$y[1:3], predict(fits$logistic$B, 70:72))
  best <- fitted(fits[[comparison$model[1]]]$A)
  expect_equal(drawn_layers(autoplot(comparison[1, ]))$line$y, diff(best))
  expect_equal(augment(comparison[1, ])$.fitted, best)
  expect_refusal(augment(structure(comparison, fits = NULL)), "lost its fits")
})

test_that("count fits are scored on the likelihood of their new cases, SIRD too", {
  for (rows in list(1:70, 11:70)) {
    panel <- sird_count_panel()[rows, ]
    table <- compare_diffusion(panel, c("logistic", "sird"), family = "negbin")
    fits <- attr(table, "fits")
    expect_equal(table$BIC[table$model == "logistic"], BIC(fits$logistic$A))
    sird <- fits$sird$A
    y <- c(if (rows[1] == 1) 45, panel$cases[-1])
    mu <- c(if (rows[1] == 1) fitted(sird)[1], sird$counts$cases$mean[-1])
    expected <- -2 * sum(dnbinom(y, sird$theta[["cases"]], mu = mu, log = TRUE)) + 2 * (5 + 7)
    scores <- unlist(table[table$model == "sird", c("AIC", "nobs", "k")])
    expect_same(scores, c(expected, length(y), 5))
  }
  expect_false("infected" %in% names(augment(table)))
})

test_that("a fit to fewer days has no rank, and ties go to the first", {
  regions <- c("B", "A", "A", "A")
  scores <- data.frame(region = regions, nobs = c(5, 8, 9, 9), BIC = c(9, 1, 4, 4), id = 1:4)
  expect_same(rank_models(scores)[c("id", "rank")], data.frame(c(3, 4, 2, 1), c(1, 2, NA, 1)))
  reasons <- c("p", "q", "r")
  failed <- data.frame(region = c("B", "A", "B"), model = c("x", "x", "y"), reason = reasons)
  expect_same(first_failures(failed)[-2], data.frame(c("B (x, y)", "A (x)"), c("p", "q")))
})

test_that("the default models are those whose columns have values", {
  panel <- data.frame(tests = c(NA, 1), recovered = 1, deaths = 1)
  expect_length(expect_silent(supported_models(panel)), 7)
  expect_message(models <- supported_models(transform(panel, deaths = NA)), "no deaths")
  expect_false("sird" %in% models)
  expect_named(as_curve_models(diffusion_model("bass", "tests"), NULL), "bass + tests")
  expect_refusal(as_curve_models(list(), NULL), "list of models")
})

test_that("a variance is not ignored in silence by fits to counts", {
  cases <- with_seed(1, rpois(60, 2000 * dlogis(1:60, 25, 5)))
  panel <- data.frame(region = "A", date = as.Date("2020-03-01") + 0:59, cases)
  expect_warning(compare_diffusion(panel, "logistic", "separate", "negbin"), "is not used")
})
