panel <- simulate_panel(seed = 1)
regions <- unique(panel$region)
two <- panel[panel$region %in% regions[1:2], ]
spread <- function(...) fit_spread(panel, spread_model(...))
by_region <- list(
  spread = fit_spread(two), diffusion = fit_diffusion(two, "logistic"), sird = fit_sird(two)
)
single <- c(lapply(by_region, `[[`, 1L), list(
  pooled = spread(pooling = "pooled", controls = ~ weekend + I(2 * weekend)),
  fixed = spread(pooling = "fixed"),
  instrumented = spread(pooling = "pooled", instruments = ~tests),
  both = spread(pooling = "fixed", instruments = ~tests),
  negbin = spread(pooling = "pooled", family = "negbin"),
  spatial = fit_spatial(
    log1p(cases) ~ weekend, panel,
    spatial_weights(data.frame(from = regions[-1], to = regions[-6]), symmetric = TRUE)
  )
))

estimated <- function(fit) {
  terms <- names(which(!is.na(coef(fit))))
  list(terms = terms, coef = unname(coef(fit)[terms]), se = unname(sqrt(diag(vcov(fit)))[terms]))
}

test_that("coef_table() takes every class of fit", {
  cells <- as.data.frame(coef_table(single, stars = NULL, digits = 8))
  for (name in names(single)) {
    expected <- estimated(single[[name]])
    rows <- match(expected$terms, cells$Term)
    expect_equal(as.numeric(cells[rows, name]), expected$coef, tolerance = 1e-6)
    beneath <- gsub("[()]", "", cells[rows + 1L, name])
    expect_equal(as.numeric(beneath), expected$se, tolerance = 1e-6)
  }
  for (fits in by_region) expect_output(print(coef_table(fits)), regions[2L])
})

test_that("texreg takes every class of fit", {
  skip_if_not_installed("texreg")
  for (fit in single) {
    expect_silent(extracted <- texreg::extract(fit))
    expect_equal(
      list(terms = extracted@coef.names, coef = extracted@coef, se = extracted@se), estimated(fit)
    )
    expect_equal(extracted@gof[extracted@gof.names == "Num. obs."], nobs(fit))
  }
  expect_match(texreg::texreg(single), "instrumented")
  for (fits in by_region) expect_match(texreg::screenreg(fits), paste(names(fits), collapse = " +"))
})

test_that("modelsummary takes every class of fit", {
  skip_if_not_installed("modelsummary")
  for (fit in single) {
    expect_warning(
      extracted <- suppressMessages(modelsummary::modelsummary(fit, output = "modelsummary_list")),
      NA
    )
    terms <- extracted$tidy[!is.na(extracted$tidy$estimate), ]
    expect_equal(
      list(terms = terms$term, coef = terms$estimate, se = terms$std.error), estimated(fit)
    )
    expect_equal(terms$p.value, tidy(fit)$p.value[!is.na(coef(fit))])
    expect_equal(extracted$glance[["nobs"]], nobs(fit))
    expect_equal(extracted$glance[["r.squared"]], glance(fit)[["r.squared"]])
  }
  table <- modelsummary::modelsummary(c(by_region$spread), output = "data.frame")
  expect_equal(utils::tail(names(table), 2L), regions[1:2])
})

test_that("texreg and modelsummary get the usual measures, and a curve's flags", {
  rising <- quietly(fit_diffusion(round(exp(1:25 / 3)), "logistic"))
  measures <- glance_for_modelsummary(rising)
  expect_equal(measures$flags, "unidentified")
  expect_equal(c(measures$AIC, measures$sigma), c(AIC(rising), NA))
  expect_null(glance_for_modelsummary(single$spread)$flags)
  skip_if_not_installed("texreg")
  flagged <- texreg::extract(rising)
  expect_equal(flagged@model.name, "Flagged: unidentified")
  expect_equal(flagged@gof.names[!flagged@gof.decimal], "Num. obs.")
  expect_equal(texreg::extract(single$spread)@model.name, character())
})

test_that("loading the package registers a hook for texreg", {
  event <- packageEvent("texreg", "onLoad")
  hooks <- getHook(event)
  withr::defer(setHook(event, hooks, "replace"))
  .onLoad()
  expect_equal(getHook(event), c(hooks, register_with_texreg))
})
