test_that("every method warns of, or refuses, an argument that it does not use", {
  skip_on_cran()
  skip_if_not_installed("sandwich")
  table <- getNamespaceInfo("epispread", "S3methods")
  public <- vapply(table[, 1], function(generic) {
    is.character(generic) && !exists(generic, asNamespace("epispread"), inherits = FALSE)
  }, TRUE)
  # Those from `[` on pass their arguments to other packages' methods.
  generics <- setdiff(unlist(table[public, 1]), c(
    "knit_print", "glance_custom", "compare_proxy", "[", "merge", "plot", "as_forecast_quantile",
    "all.equal", "cbind", "transform", "group_by", "rowwise"
  ))
  walked <- 0
  for (result in every_result()) {
    for (generic in intersect(generics, unlist(table[unlist(table[, 2]) %in% class(result), 1]))) {
      method <- get0(generic, mode = "function") %||% getExportedValue("sandwich", generic)
      noticed <- tryCatch(
        utils::capture.output(suppressMessages(method(result, nonsense = 1))),
        epispread_unused = function(warning) TRUE, error = function(error) TRUE
      )
      expect(isTRUE(noticed), paste(generic, "ignores an argument for", class(result)[1]))
      walked <- walked + 1
    }
  }
  expect_gt(walked, 150)
})

test_that("a list of fits warns once, and other packages' own arguments pass", {
  fits <- fit_spread(covariate_panel())
  expect_length(capture_warnings(tidy(fits, robust = TRUE)), 1)
  expect_no_warning(AIC(fits$R1) + BIC(fits$R1) + nobs(fits$R1, use.fallback = TRUE))
  skip_if_not_installed("lmtest")
  expect_no_warning(lmtest::coeftest(fits$R1))
})

test_that("unused arguments are named, except those that a method passes on", {
  expect_equal(signals_of(check_no_dots(a = 1, 2)), "Unknown arguments: a and an unnamed value.")
  expect_true(signals(check_no_dots(1)))
  expect_equal(
    signals_of(warn_unused(a = 1, b = 2, 3, .used = "a")),
    "Not used here, so without effect: `b` and an unnamed value."
  )
})
