expect_refusal <- function(object, regexp = NULL) {
  testthat::expect_error({{ object }}, regexp, class = "epispread_error")
}

expect_same <- function(object, expected, tolerance = 1e-8) {
  testthat::expect_equal(object, expected, tolerance = tolerance, ignore_attr = TRUE)
}

# Each estimate and standard error on its own scale, so that small ones count too.
expect_same_fit <- function(fit, reference, terms = names(coef(reference))) {
  expected <- cbind(coef(reference), sqrt(diag(vcov(reference))))[terms, ]
  ratio <- cbind(coef(fit), sqrt(diag(vcov(fit)))) / expected
  testthat::expect_equal(c(is.na(ratio)), c(is.na(expected)))
  testthat::expect_lt(max(abs(ratio - 1), na.rm = TRUE), 1e-8)
}

# The data of a plot's layers as they are drawn, named by geom: "line", "ribbon", "point" and so on.
drawn_layers <- function(plot) {
  withr::local_pdf(NULL)
  built <- ggplot2::ggplot_build(plot)
  ggplot2::ggplot_gtable(built)
  geoms <- vapply(plot$layers, function(layer) class(layer$geom)[1], "")
  stats::setNames(built$data, make.unique(tolower(sub("^Geom", "", unname(geoms)))))
}

quietly <- function(expr) {
  suppressMessages(suppressWarnings(expr, classes = "epispread_warning"))
}

# The counterfactual of a fit without date effects, which warns of that.
undated_counterfactual <- function(...) {
  suppressWarnings(counterfactual(...), classes = "epispread_no_date_effects")
}
