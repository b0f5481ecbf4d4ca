panel <- covariate_panel()
data <- loop_design(panel, within = "mobility")
fit <- fit_spread(panel, spread_model(~mobility, ~1, ~ weekday + area + rain, pooling = "pooled"))
reference <- lm(y ~ within + within_mobility + between + weekday + area + rain, data)

test_that("the methods of stats give what they give for lm", {
  methods <- list(
    confint, anova, logLik, AIC, BIC, residuals, model.matrix, drop1, hatvalues, rstandard,
    rstudent, cooks.distance, dfbetas, dffits, covratio, sigma, extractAIC,
    function(x) influence.measures(x)$infmat, function(x) summary(x)[c(4, 6:10)],
    function(x) predict(x, interval = "confidence"), function(x) predict(x, type = "terms")
  )
  for (method in methods) expect_same(method(fit), method(reference))
  expect_equal(rownames(anova(fit))[2:4], c("within:mobility", "between", "weekday"))
  withr::local_pdf(NULL)
  expect_no_error(plot(fit, which = 1:6))
})

test_that("sandwich and lmtest give what they give for lm", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("lmtest")
  methods <- list(
    sandwich::vcovHC, sandwich::NeweyWest, lmtest::coeftest,
    function(x) sandwich::vcovCL(x, cluster = ~ region + date, type = "HC1"),
    function(x) lmtest::bptest(x)$statistic, function(x) lmtest::dwtest(x)$statistic,
    function(x) lmtest::resettest(x)$statistic, function(x) lmtest::bgtest(x)$statistic
  )
  for (method in methods) expect_same(method(fit), method(reference))
  smaller <- update(reference, . ~ . - within_mobility)
  expect_same(lmtest::waldtest(fit, "within:mobility"), lmtest::waldtest(reference, smaller))
  expect_same(lmtest::lrtest(fit, . ~ . - within:mobility), lmtest::lrtest(reference, smaller))
})

test_that("anova() refuses fits of other rows", {
  fits <- fit_spread(panel)
  expect_refusal(anova(fits$R1, fits$R2), "different rows")
  expect_output(print(fits$R2), "lag 3.*R2: 57 rows, 2020-03-04 to 2020-04-29")
})

test_that("a fit prints with any digits that print() takes", {
  fit <- every_result()$fixed
  expect_identical(capture.output(print(fit, digits = 2.5)), capture.output(print(fit, digits = 2)))
  expect_refusal(capture.output(print(fit, digits = 99)), "digits")
})

test_that("a table's notes name a fit's effects and its correction", {
  notes <- function(...) table_remarks(fit_spread(policy_panel(1), plain_model(...)))$notes
  expect_null(notes())
  expect_equal(notes(date_effects = TRUE), "With date effects.")
  expect_equal(notes(pooling = "fixed", date_effects = TRUE, bias_correction = TRUE), c(
    "With region and date effects.", "Corrected for the bias of a short panel."
  ))
  expect_equal(notes(family = "negbin", random = "within"), "With random effects in within.")
})

test_that("an argument that a method does not use gives a warning", {
  fixed <- fit_spread(panel, spread_model(pooling = "fixed"))
  expect_warning(anova(fixed, tset = "F"), "tset")
  expect_warning(summary(fixed, correlation = TRUE), "correlation")
  expect_warning(logLik(update(fixed, date_effects = TRUE), REML = TRUE), "REML")
  expect_equal(c(logLik(fit, REML = TRUE)), c(logLik(reference, REML = TRUE)))
})
