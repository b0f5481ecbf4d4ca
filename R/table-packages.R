# What texreg and modelsummary need to take our fits. Left to themselves they would print every
# column of glance(), and treat as a plain lm() any fit that inherits from one.

# texreg's extract() is an S4 generic, which sees only the first class of an S3 object.
texreg_classes <- c(
  "curve_counts", "diffusion_fit", "diffusion_fits", "sird_fit", "sird_fits", "spatial_fit",
  "spread_fit", "spread_fits", "spread_absorbed", "spread_fixed", "spread_iv", "spread_negbin"
)

# The columns of glance() that belong under a table, with their labels in texreg.
table_measures <- c(
  nobs = "Num. obs.", r.squared = "R$^2$", adj.r.squared = "Adj. R$^2$", logLik = "Log Likelihood",
  AIC = "AIC", BIC = "BIC"
)

# Register with texreg now, or whenever it is loaded.
.onLoad <- function(libname, pkgname) {
  if (isNamespaceLoaded("texreg")) register_with_texreg()
  setHook(packageEvent("texreg", "onLoad"), register_with_texreg)
}

# Give texreg's `extract()` a method for each class of fit.
register_with_texreg <- function(...) {
  # By now both namespaces are sealed, so the definitions need a home of their own.
  home <- new.env(parent = globalenv())
  methods::setPackageName("epispread", home)
  for (class in texreg_classes) {
    methods::setOldClass(class, where = home)
    methods::setMethod(texreg::extract, class, extract_for_texreg, where = home)
  }
}

# A fit as a texreg object, or fits by region as a list of them.
extract_for_texreg <- function(model, ...) {
  if (inherits(model, "epi_fits")) {
    return(lapply(model, extract_for_texreg))
  }
  terms <- tidy(model)
  terms <- terms[!is.na(terms$estimate), ]
  measures <- unlist(as.list(glance(model))[names(table_measures)])
  measures <- measures[!is.na(measures)]
  flags <- table_remarks(model)$flags
  texreg::createTexreg(
    coef.names = terms$term, coef = terms$estimate, se = terms$std.error, pvalues = terms$p.value,
    gof.names = unname(table_measures[names(measures)]), gof = unname(measures),
    gof.decimal = names(measures) != "nobs",
    model.name = if (length(flags) > 0L) paste("Flagged:", toString(flags)) else character()
  )
}

# A fit's measures for modelsummary, which leaves out those that are `NA`.
#' @rawNamespace S3method(modelsummary::glance_custom, curve_fit, glance_for_modelsummary)
#' @rawNamespace S3method(modelsummary::glance_custom, spatial_fit, glance_for_modelsummary)
#' @rawNamespace S3method(modelsummary::glance_custom, spread_fit, glance_for_modelsummary)
glance_for_modelsummary <- function(x, ...) {
  measures <- glance(x)
  measures[!names(measures) %in% names(table_measures)] <- NA
  flags <- table_remarks(x)$flags
  if (length(flags) > 0L) measures$flags <- toString(flags)
  measures
}
