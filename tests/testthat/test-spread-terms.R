test_that("each coefficient has its family's role", {
  roles <- function(...) {
    fit <- fit_spread(run_panel(), order_model(...))
    stats::setNames(fit$role, names(coef(fit)))
  }
  expect_equal(roles(), c(
    "(Intercept)" = "intercept", within = "within", "within:order" = "within",
    "between:km" = "additive", rain = "intercept"
  ))
  expect_equal(roles(family = "negbin", between = ~ decay(km), baseline = ~t), c(
    "(Intercept)" = "intercept", "baseline:t" = "of baseline", within = "within",
    "within:order" = "of within", between = "additive", decay = "decay", rain = "overall"
  ))
  expect_equal(term_roles("within", c("within:a", "within:b"), "negbin"), c("within", "within"))
  expect_equal(role_action(c("additive", "overall", "decay")), c("adds", "multiplies", "weighs"))
})

test_that("one more entry in `mean_terms` adds a term to fits, predictions, sources and runs", {
  imports <- c(data = "panel", prefix = "imports:", gaussian = NA, negbin = "of between")
  home <- asNamespace("epispread")
  set_terms <- function(terms) {
    rlang::env_binding_unlock(home, "mean_terms")
    assign("mean_terms", terms, home)
    rlang::env_binding_lock(home, "mean_terms")
  }
  original <- mean_terms
  withr::defer(set_terms(original))
  set_terms(c(original, list(imports = imports)))
  panel <- run_panel()
  model <- plain_model(between = ~1, family = "negbin")
  model$imports <- ~rain
  fit <- fit_spread(panel, model)
  b <- coef(fit)
  cases <- by_date(panel, "cases")
  others <- rowSums(cases) - cases
  imported <- b[["between"]] * exp(b[["imports:rain"]] * by_date(panel, "rain")[-1, ]) *
    others[-nrow(cases), ]
  expect_gt(b[["imports:rain"]], 0.2)
  expect_same(spread_sources(fit)$imported, c(imported))
  expect_same(na.omit(predict(fit, panel)), c(b[[1]] + b[[2]] * cases[-nrow(cases), ] + imported))
  dry <- undated_counterfactual(fit, list(rain = -5), paths = 10)
  expect_lt(summary(dry)$averted, 0)
})
